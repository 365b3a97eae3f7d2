package org.mcptt.noncontrolling;

import org.junit.jupiter.api.Nested;

/** The same tests, with each key on one of three servers and every request sent to the next. */
class InClusterTest {
    @Nested
    class PatchEmergency extends PatchEmergencyTest {
        @Override
        protected boolean isClustered() {
            return true;
        }
    }

    @Nested
    class Temporary extends TemporaryGroupTest {
        @Override
        protected boolean isClustered() {
            return true;
        }
    }
}
