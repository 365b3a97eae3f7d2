package org.mcptt.testkit;

import java.util.List;
import java.util.Optional;

/**
 * The services of the three function bundles. They are found by name, since those bundles are themselves tested with
 * this kit.
 */
public final class StandardFunctions {
    private static final List<String> SERVICES = List.of(
            "participating.ParticipatingFunction",
            "participating.signin.SettingsRoute",
            "controlling.ControllingFunction",
            "controlling.privatecall.PrivateCallFunction",
            "controlling.calltype.ChatCall",
            "controlling.calltype.PrearrangedCall",
            "controlling.calltype.BroadcastCall",
            "controlling.calltype.PrivateCallType",
            "noncontrolling.NonControllingFunction");

    private StandardFunctions() {}

    /** A new instance of each service whose bundle is on the class path. */
    public static List<Object> onClassPath() {
        return SERVICES.stream()
                .flatMap(name -> instanceOf("org.mcptt." + name).stream())
                .toList();
    }

    private static Optional<Object> instanceOf(String name) {
        try {
            return Optional.of(Class.forName(name).getConstructor().newInstance());
        } catch (ClassNotFoundException absent) {
            return Optional.empty();
        } catch (ReflectiveOperationException broken) {
            throw new IllegalStateException(broken);
        }
    }
}
