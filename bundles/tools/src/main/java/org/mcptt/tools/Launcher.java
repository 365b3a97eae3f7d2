package org.mcptt.tools;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Runs a command on the distribution's own bundles, so that it reads files exactly as the server does. */
public final class Launcher {
    /** Karaf's own bundles are left off the class path, since they bring other logging libraries and XML parsers. */
    private static final Pattern KARAF =
            Pattern.compile("org/(ops4j|osgi|jline|fusesource|apache/(karaf|felix|aries|sshd))/.*");

    private Launcher() {}

    public static void main(String[] arguments) throws IOException, ReflectiveOperationException {
        Path home = Path.of(System.getProperty("karaf.base", "."));
        Path unpacked = Files.createTempDirectory("mcptt");
        unpacked.toFile().deleteOnExit();
        List<URL> urls = new ArrayList<>();
        for (Path jar : jars(home)) {
            urls.add(jar.toUri().toURL());
            urls.addAll(unpackNested(jar, unpacked));
        }
        try (URLClassLoader loader =
                new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            Thread.currentThread().setContextClassLoader(loader);
            Object status = loader.loadClass("org.mcptt.tools.Commands")
                    .getMethod("run", List.class, PrintStream.class)
                    .invoke(null, List.of(arguments), new PrintStream(System.out, true, UTF_8));
            System.exit((Integer) status);
        }
    }

    private static List<Path> jars(Path home) throws IOException {
        Path system = home.resolve("system");
        try (Stream<Path> tools = Files.list(home.resolve("lib/tools"));
                Stream<Path> bundles = Files.walk(system)) {
            return Stream.concat(
                            tools,
                            bundles.filter(file -> !KARAF.matcher(
                                            system.relativize(file).toString().replace(File.separatorChar, '/'))
                                    .matches()))
                    .filter(file -> file.toString().endsWith(".jar"))
                    .toList();
        }
    }

    private static List<URL> unpackNested(Path bundle, Path folder) throws IOException {
        List<URL> urls = new ArrayList<>();
        try (JarFile jar = new JarFile(bundle.toFile())) {
            for (JarEntry entry : jar.stream()
                    .filter(each -> each.getName().matches("lib/[\\w.-]+\\.jar"))
                    .toList()) {
                Path copy = folder.resolve(entry.getName().substring("lib/".length()));
                try (InputStream in = jar.getInputStream(entry)) {
                    Files.copy(in, copy, StandardCopyOption.REPLACE_EXISTING);
                }
                copy.toFile().deleteOnExit();
                urls.add(copy.toUri().toURL());
            }
        }
        return urls;
    }
}
