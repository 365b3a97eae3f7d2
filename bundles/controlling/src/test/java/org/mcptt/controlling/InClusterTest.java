package org.mcptt.controlling;

import org.junit.jupiter.api.Nested;

/** The same tests, with each key on one of three servers and every request sent to the next. */
class InClusterTest {
    @Nested
    class Chat extends ChatCallTest {
        @Override
        protected boolean isClustered() {
            return true;
        }
    }

    @Nested
    class Prearranged extends PrearrangedCallTest {
        @Override
        protected boolean isClustered() {
            return true;
        }
    }

    @Nested
    class Private extends PrivateCallTest {
        @Override
        protected boolean isClustered() {
            return true;
        }
    }

    @Nested
    class Conference extends ConferenceEventsTest {
        @Override
        protected boolean isClustered() {
            return true;
        }
    }

    @Nested
    class Emergency extends EmergencyCallTest {
        @Override
        protected boolean isClustered() {
            return true;
        }
    }

    @Nested
    class Recovery extends EmergencyRecoveryTest {
        @Override
        protected boolean isClustered() {
            return true;
        }
    }

    @Nested
    class Alerts extends AlertTest {
        @Override
        protected boolean isClustered() {
            return true;
        }
    }

    @Nested
    class Floors extends FloorInCallsTest {
        @Override
        protected boolean isClustered() {
            return true;
        }
    }

    @Nested
    class Types extends CallTypesTest {
        @Override
        protected boolean isClustered() {
            return true;
        }
    }
}
