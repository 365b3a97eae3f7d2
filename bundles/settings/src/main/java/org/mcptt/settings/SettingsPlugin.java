package org.mcptt.settings;

import java.net.URI;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Dictionary;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.felix.utils.properties.InterpolationHelper;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.monitoring.Monitored;
import org.mcptt.toolkit.files.FileProblem;
import org.mcptt.toolkit.files.LastGoodCopies;
import org.mcptt.toolkit.files.Poller;
import org.mcptt.toolkit.files.ServerFolders;
import org.mcptt.toolkit.settings.KnownKeys;
import org.mcptt.toolkit.settings.SettingsFile;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.ServiceReference;
import org.osgi.service.cm.ConfigurationPlugin;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Corrects each configuration on its way from Config Admin to a bundle. It runs before Karaf's own plugins, so that
 * their substitution of environment variables still applies to the result.
 */
@Component(immediate = true, property = ConfigurationPlugin.CM_RANKING + ":Integer=100")
public final class SettingsPlugin implements ConfigurationPlugin, Monitored {
    private static final Logger LOG = LoggerFactory.getLogger(SettingsPlugin.class);
    private static final String FILE = "felix.fileinstall.filename";
    private static final Predicate<String> KARAFS_OWN = Pattern.compile(
                    "(?s)(service\\.(pid|factoryPid|bundleLocation)|felix\\.fileinstall\\.filename"
                            + "|org\\.apache\\.karaf\\.features\\.configKey|:.*)")
            .asMatchPredicate();

    private final BundleContext framework;
    private final LastGoodCopies copies = LastGoodCopies.ofSecrets();
    private final List<KeptSettings> kept = Stream.of(KnownKeys.values())
            .map(known -> new KeptSettings(known, LastGoodCopies.folder(), copies))
            .toList();
    private final SettingsReport report =
            new SettingsReport(ServerFolders.documentFolder().resolveSibling("."));
    private final Poller poller = new Poller(
            "mcptt-settings",
            List.of(ServerFolders.documentFolder().resolveSibling(".")),
            report::fingerprint,
            report::refresh,
            copies);

    @Activate
    public SettingsPlugin(BundleContext framework) {
        this.framework = framework;
    }

    @Deactivate
    void stop() {
        poller.close();
    }

    @Override
    @SuppressWarnings("JdkObsolete") // Config Admin speaks in dictionaries.
    public void modifyConfiguration(@Nullable ServiceReference<?> receiver, Dictionary<String, Object> properties) {
        List<String> names = Collections.list(properties.keys()).stream()
                .filter(KARAFS_OWN.negate())
                .toList();
        Map<String, Object> given = new TreeMap<>();
        names.forEach(name -> given.put(name, properties.get(name)));
        Map<String, Object> read =
                names.stream().anyMatch(SettingsFile::isMisread) && properties.get(FILE) instanceof String file
                        ? decoded(Path.of(URI.create(file)))
                        : given;
        Map<String, Object> inForce = kept.stream()
                .filter(settings -> settings.known().pid().equals(properties.get(Constants.SERVICE_PID)))
                .findFirst()
                .map(settings -> settings.take(read))
                .orElse(read);
        if (!inForce.equals(given)) {
            names.forEach(properties::remove);
            inForce.forEach(properties::put);
        }
    }

    /**
     * Reads a file again that Karaf wrongly decoded as ISO 8859-1. A file that does not load counts as having no keys.
     */
    private Map<String, Object> decoded(Path file) {
        try {
            Map<String, String> keys = SettingsFile.parse(file).keys();
            InterpolationHelper.performSubstitution(keys, framework);
            return new TreeMap<>(keys);
        } catch (FileProblem | IllegalArgumentException unreadable) {
            LOG.error("{} does not load: {}", file.getFileName(), unreadable.getMessage());
            return Map.of();
        }
    }

    @Override
    public List<String> complaints() {
        return Stream.of(
                        report.lines().stream(),
                        kept.stream().flatMap(settings -> settings.complaint().stream()),
                        copies.complaints().stream())
                .flatMap(lines -> lines)
                .toList();
    }
}
