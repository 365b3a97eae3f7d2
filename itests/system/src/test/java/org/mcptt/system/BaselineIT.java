package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;

import aQute.bnd.differ.Baseline;
import aQute.bnd.differ.DiffPluginImpl;
import aQute.bnd.osgi.Domain;
import aQute.bnd.osgi.Jar;
import aQute.bnd.osgi.Processor;
import aQute.bnd.service.diff.Delta;
import aQute.bnd.service.diff.Diff;
import aQute.bnd.service.diff.Type;
import aQute.bnd.version.Version;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares the exported packages with those of the last release, by bnd. */
class BaselineIT {
    private static List<String> breaches(Path newer, Path older) throws Exception {
        try (Jar now = new Jar(newer.toFile());
                Jar then = new Jar(older.toFile());
                Processor reporter = new Processor()) {
            List<String> found = new ArrayList<>();
            for (Baseline.Info info : new Baseline(reporter, new DiffPluginImpl()).baseline(now, then, null)) {
                collect(info.packageDiff, "", found);
                boolean grown = info.packageDiff.getDelta() == Delta.MINOR;
                if (grown && !exportsAbove(now, info)) {
                    found.add(info.packageName + " has grown, and its version has not");
                }
            }
            return found;
        }
    }

    private static boolean exportsAbove(Jar jar, Baseline.Info info) throws Exception {
        return Domain.domain(jar.getManifest()).getExportPackage().entrySet().stream()
                .filter(export ->
                        Processor.removeDuplicateMarker(export.getKey()).equals(info.packageName))
                .anyMatch(export ->
                        Version.parseVersion(export.getValue().getVersion()).compareTo(info.olderVersion) > 0);
    }

    /** bnd lets a provider's interface gain an abstract method, but a site may have implemented that interface. */
    private static void collect(Diff diff, String within, List<String> found) {
        String name = within + ' ' + diff.getName();
        boolean abstractMethod = diff.getType() == Type.METHOD
                && diff.getChildren().stream().anyMatch(each -> each.getName().equals("abstract"));
        boolean structural = diff.getType() != Type.VERSION && diff.getType() != Type.ANNOTATED;
        if (structural && (diff.getDelta() == Delta.REMOVED || (diff.getDelta() == Delta.ADDED && abstractMethod))) {
            found.add(diff.getDelta() + name);
        } else if (structural && diff.getDelta() != Delta.ADDED) {
            diff.getChildren().forEach(child -> collect(child, name, found));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"bundles/api", "bundles/client"})
    void whatWasReleasedIsStillThere(String module) throws Exception {
        assertThat(breaches(LastRelease.artifactIn(Outside.ROOT, module), LastRelease.artifactOf(module)))
                .isEmpty();
    }

    @Test
    void theCheckFailsTheOtherWayRound() throws Exception {
        assertThat(breaches(LastRelease.artifactOf("bundles/api"), LastRelease.artifactIn(Outside.ROOT, "bundles/api")))
                .anyMatch(breach -> breach.startsWith("REMOVED") && breach.endsWith("Declaration"));
    }
}
