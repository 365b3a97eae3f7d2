package org.mcptt.procedures;

import org.junit.jupiter.api.Nested;

/** No procedure changes: the tests of a single server, with each key on one of three and every request sent to the next. */
class ProceduresInClusterTest {
    @Nested
    class Chat extends ChatCallTest {
        @Override
        boolean isClustered() {
            return true;
        }
    }

    @Nested
    class Prearranged extends PrearrangedCallTest {
        @Override
        boolean isClustered() {
            return true;
        }
    }

    @Nested
    class Private extends PrivateCallTest {
        @Override
        boolean isClustered() {
            return true;
        }
    }

    @Nested
    class Conference extends ConferenceEventsTest {
        @Override
        boolean isClustered() {
            return true;
        }
    }

    @Nested
    class SignIns extends SignInTest {
        @Override
        boolean isClustered() {
            return true;
        }
    }

    @Nested
    class Affiliation extends AffiliationTest {
        @Override
        boolean isClustered() {
            return true;
        }
    }

    @Nested
    class Emergency extends EmergencyCallTest {
        @Override
        boolean isClustered() {
            return true;
        }
    }

    @Nested
    class Recovery extends EmergencyRecoveryTest {
        @Override
        boolean isClustered() {
            return true;
        }
    }

    @Nested
    class PatchEmergency extends PatchEmergencyTest {
        @Override
        boolean isClustered() {
            return true;
        }
    }

    @Nested
    class Alerts extends AlertTest {
        @Override
        boolean isClustered() {
            return true;
        }
    }

    @Nested
    class Floors extends FloorInCallsTest {
        @Override
        boolean isClustered() {
            return true;
        }
    }

    @Nested
    class Temporary extends TemporaryGroupTest {
        @Override
        boolean isClustered() {
            return true;
        }
    }

    @Nested
    class Timers extends SessionTimersTest {
        @Override
        boolean isClustered() {
            return true;
        }
    }

    @Nested
    class Dialogs extends DialogsTest {
        @Override
        boolean isClustered() {
            return true;
        }
    }
}
