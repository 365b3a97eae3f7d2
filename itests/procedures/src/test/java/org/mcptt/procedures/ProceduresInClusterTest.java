package org.mcptt.procedures;

import org.junit.jupiter.api.Nested;

/**
 * No procedure changes: the tests of a single server, with each key on one of three and every request sent to the next.
 */
class ProceduresInClusterTest {

    @Nested
    class SignIns extends SignInTest {
        @Override
        protected boolean isClustered() {
            return true;
        }
    }

    @Nested
    class Affiliation extends AffiliationTest {
        @Override
        protected boolean isClustered() {
            return true;
        }
    }

    @Nested
    class Timers extends SessionTimersTest {
        @Override
        protected boolean isClustered() {
            return true;
        }
    }

    @Nested
    class Dialogs extends DialogsTest {
        @Override
        protected boolean isClustered() {
            return true;
        }
    }
}
