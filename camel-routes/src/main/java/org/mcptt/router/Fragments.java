package org.mcptt.router;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.mcptt.api.procedure.RouteFragment;

/**
 * The route fragments that bundles have registered. A fragment is kept for a while after its bundle stops, so that
 * requests which arrive during an update wait for the new version instead of being misrouted.
 */
final class Fragments {
    private static final long KEEP_TIME = TimeUnit.SECONDS.toNanos(10);

    /** A fragment's text. It holds no reference to any object of its bundle. */
    record Fragment(String name, Set<String> methods, String xml) {
        String entry() {
            return "direct:" + name;
        }

        RouteFile file() {
            return new RouteFile("the fragment " + name + ".xml", xml);
        }
    }

    private final Map<String, Fragment> known = new TreeMap<>();
    private final Map<String, Long> goneSince = new HashMap<>();

    synchronized void add(RouteFragment given) {
        known.put(given.name(), new Fragment(given.name(), Set.copyOf(given.methods()), given.xml()));
        goneSince.remove(given.name());
    }

    synchronized void remove(RouteFragment given) {
        goneSince.put(given.name(), System.nanoTime());
    }

    synchronized List<Fragment> inForce() {
        goneSince.forEach((name, since) -> {
            if (System.nanoTime() - since > KEEP_TIME) {
                known.remove(name);
            }
        });
        goneSince.keySet().retainAll(known.keySet());
        return List.copyOf(known.values());
    }
}
