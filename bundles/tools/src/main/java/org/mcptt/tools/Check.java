package org.mcptt.tools;

import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.stream.Stream;
import org.mcptt.api.monitoring.ConfigurationCheck;
import org.mcptt.api.monitoring.ConfigurationCheck.Finding;
import org.mcptt.api.monitoring.ConfigurationCheck.Level;
import org.mcptt.api.sip.Syntax;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.files.FileProblem;
import org.mcptt.toolkit.settings.KnownKeys;
import org.mcptt.toolkit.settings.SettingsFile;

/** Runs every bundle's check on one configuration, and prints the findings. */
final class Check {
    private static final String SETTINGS = Config.PID + ".cfg";

    private final PrintStream out;
    private final boolean list;
    private final Set<Finding> findings = new LinkedHashSet<>();

    Check(PrintStream out, boolean list) {
        this.out = out;
        this.list = list;
    }

    int run(Path folder) {
        boolean whole = Files.isDirectory(folder.resolve("mcptt")) || Files.exists(folder.resolve(SETTINGS));
        Path documents =
                whole ? folder.resolve("mcptt") : folder.toAbsolutePath().normalize();
        if (!whole
                && Stream.of("groups", "users", "routes", "bindings.csv", "service.xml")
                        .noneMatch(name -> Files.exists(folder.resolve(name)))) {
            out.println(folder + " is not a configuration folder: it has no " + SETTINGS
                    + ", groups, users, routes, bindings.csv or service.xml");
            return 2;
        }
        checkParts(readSettings(documents, KnownKeys.SERVER), documents);
        readSettings(documents, KnownKeys.HTTP);
        findings.stream()
                .filter(finding -> list || finding.level() != Level.DETAIL)
                .sorted(Comparator.comparing(Finding::level))
                .forEach(finding -> out.println((finding.level() == Level.DETAIL
                                ? ""
                                : finding.level().name().toLowerCase(Locale.ROOT) + ": ")
                        + Syntax.printable(finding.text())));
        out.println(count(Level.ERROR) + " errors, " + count(Level.WARNING) + " warnings");
        return count(Level.ERROR) == 0 ? 0 : 1;
    }

    private long count(Level level) {
        return findings.stream().filter(finding -> finding.level() == level).count();
    }

    private void checkParts(Map<String, String> keys, Path documents) {
        for (ConfigurationCheck part : ServiceLoader.load(ConfigurationCheck.class).stream()
                .sorted(Comparator.comparing(provider -> provider.type().getName()))
                .map(ServiceLoader.Provider::get)
                .toList()) {
            try {
                findings.addAll(part.check(keys, documents));
            } catch (IllegalArgumentException | UncheckedIOException wrong) {
                findings.add(new Finding(Level.ERROR, String.valueOf(wrong.getMessage())));
            }
        }
    }

    private Map<String, String> readSettings(Path documents, KnownKeys known) {
        Path file = documents.resolveSibling(known.fileName());
        try {
            if (Files.exists(file)) {
                SettingsFile settings = SettingsFile.read(file, known);
                settings.warnings().forEach(warning -> findings.add(new Finding(Level.WARNING, warning)));
                return settings.keys();
            }
        } catch (FileProblem unreadable) {
            findings.add(new Finding(Level.ERROR, unreadable.description()));
        }
        return Map.of();
    }
}
