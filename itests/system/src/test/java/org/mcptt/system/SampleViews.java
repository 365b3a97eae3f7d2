package org.mcptt.system;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.mcptt.api.operations.ConsoleView;
import org.mcptt.api.operations.Switchboard;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;

/** A site's bundle with three views: one full of markup, one that throws, and one with a bad name. */
public final class SampleViews implements BundleActivator {
    static final String MARKUP = "<img src=x onerror=\"document.title='taken'\"><b>bold</b>";

    private record View(String name, String title) implements ConsoleView {
        @Override
        public List<Map<String, Object>> rows(Switchboard switchboard, Instant now) {
            if (name.equals("broken")) {
                throw new UnsupportedOperationException(MARKUP);
            }
            return List.of(Map.of("<i>note</i>", MARKUP));
        }
    }

    @Override
    public void start(BundleContext context) {
        for (String name : List.of("markup", "broken", "Bad Name")) {
            context.registerService(ConsoleView.class, new View(name, "<b>" + name + "</b>"), null);
        }
    }

    /** The framework unregisters the views. */
    @Override
    public void stop(BundleContext context) {}

    static Path writeBundle(Path file) throws IOException {
        Manifest manifest = new Manifest();
        Attributes headers = manifest.getMainAttributes();
        headers.putValue("Manifest-Version", "1.0");
        headers.putValue("Bundle-ManifestVersion", "2");
        headers.putValue("Bundle-SymbolicName", "sample.views");
        headers.putValue("Bundle-Activator", SampleViews.class.getName());
        headers.putValue("Import-Package", "org.osgi.framework,org.mcptt.api.operations");
        try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(file), manifest)) {
            for (Class<?> type : List.of(SampleViews.class, View.class)) {
                String entry = type.getName().replace('.', '/') + ".class";
                jar.putNextEntry(new JarEntry(entry));
                try (InputStream bytes = requireNonNull(type.getResourceAsStream('/' + entry))) {
                    bytes.transferTo(jar);
                }
            }
        }
        return file;
    }
}
