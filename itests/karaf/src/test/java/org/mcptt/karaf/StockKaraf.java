package org.mcptt.karaf;

import static org.ops4j.pax.exam.CoreOptions.composite;
import static org.ops4j.pax.exam.CoreOptions.systemProperty;
import static org.ops4j.pax.exam.CoreOptions.vmOptions;
import static org.ops4j.pax.exam.karaf.options.KarafDistributionOption.configureConsole;
import static org.ops4j.pax.exam.karaf.options.KarafDistributionOption.editConfigurationFilePut;
import static org.ops4j.pax.exam.karaf.options.KarafDistributionOption.features;
import static org.ops4j.pax.exam.karaf.options.KarafDistributionOption.karafDistributionConfiguration;
import static org.ops4j.pax.exam.karaf.options.KarafDistributionOption.keepRuntimeFolder;
import static org.ops4j.pax.exam.karaf.options.KarafDistributionOption.logLevel;
import static org.ops4j.pax.exam.karaf.options.KarafDistributionOption.replaceConfigurationFile;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.ops4j.pax.exam.Option;
import org.ops4j.pax.exam.karaf.options.LogLevelOption;

/** Apache Karaf as it is released, with our features installed from the build and the sample fleet in its etc. */
final class StockKaraf {
    private static final Path ROOT = Path.of(System.getProperty("mcptt.root"));
    private static final String KARAF = System.getProperty("karaf.version");
    private static final Path REPOSITORY = Path.of(System.getProperty("maven.repository"));

    private StockKaraf() {}

    static Option[] options() throws IOException {
        int sipPort = freePort();
        int radioPort = freePort();
        Path built = ROOT.resolve("features/distribution/target/assembly/system");
        return new Option[] {
            karafDistributionConfiguration()
                    .frameworkUrl(REPOSITORY
                            .resolve("org/apache/karaf/apache-karaf/" + KARAF + "/apache-karaf-" + KARAF + ".tar.gz")
                            .toUri()
                            .toString())
                    .karafVersion(KARAF)
                    .name("Apache Karaf")
                    .unpackDirectory(new File("target/exam"))
                    .useDeployFolder(false),
            keepRuntimeFolder(),
            logLevel(LogLevelOption.LogLevel.INFO),
            configureConsole().ignoreLocalConsole().ignoreRemoteShell(),
            editConfigurationFilePut(
                    "etc/org.ops4j.pax.url.mvn.cfg",
                    "org.ops4j.pax.url.mvn.defaultRepositories",
                    "${karaf.home.uri}system@id=karaf@snapshots," + built.toUri() + "@id=built@snapshots,"
                            + REPOSITORY.toUri() + "@id=local"),
            editConfigurationFilePut(
                    "etc/org.apache.karaf.management.cfg", "rmiRegistryPort", Integer.toString(freePort())),
            editConfigurationFilePut(
                    "etc/org.apache.karaf.management.cfg", "rmiServerPort", Integer.toString(freePort())),
            features(
                    "mvn:org.mcptt/mcptt-features/" + System.getProperty("mcptt.version") + "/xml/features",
                    "mcptt-server",
                    "mcptt-client"),
            file(
                    "etc/mcptt.server.cfg",
                    "sip.listen = udp:127.0.0.1:" + sipPort + "\nsip.outbound-proxy = sip:127.0.0.1:" + radioPort),
            file(
                    "etc/org.apache.felix.http.cfg",
                    "org.apache.felix.http.host = 127.0.0.1\norg.osgi.service.http.port = " + freePort()),
            sampleFleet(),
            file("etc/mcptt.shortdata.cfg", "redelivery-seconds = 3"),
            systemProperty("test.version").value(System.getProperty("mcptt.version")),
            systemProperty("test.sip-port").value(Integer.toString(sipPort)),
            systemProperty("test.radio-port").value(Integer.toString(radioPort)),
            javaOptions()
        };
    }

    private static Option file(String name, String content) throws IOException {
        return replaceConfigurationFile(
                name,
                Files.writeString(Path.of("target", Path.of(name).getFileName().toString()), content)
                        .toFile());
    }

    private static Option sampleFleet() throws IOException {
        try (Stream<Path> files = Files.walk(ROOT.resolve("etc/mcptt"))) {
            return composite(files.filter(Files::isRegularFile)
                    .map(file -> replaceConfigurationFile(ROOT.relativize(file).toString(), file.toFile()))
                    .toArray(Option[]::new));
        }
    }

    /** What bin/karaf passes, since Pax Exam starts the JVM itself. */
    private static Option javaOptions() {
        List<String> options = new ArrayList<>(List.of(
                "-Djava.rmi.server.hostname=127.0.0.1",
                "--add-reads=java.xml=java.logging",
                "--add-exports=java.base/org.apache.karaf.specs.locator=java.xml,ALL-UNNAMED",
                "--patch-module=java.base=lib/endorsed/org.apache.karaf.specs.locator-" + KARAF + ".jar",
                "--patch-module=java.xml=lib/endorsed/org.apache.karaf.specs.java.xml-" + KARAF + ".jar",
                "-classpath",
                "lib/jdk9plus/*" + File.pathSeparator + "lib/boot/*"));
        Stream.of(
                        "java.base/java.security",
                        "java.base/java.net",
                        "java.base/java.lang",
                        "java.base/java.util",
                        "java.naming/javax.naming.spi",
                        "java.rmi/sun.rmi.transport.tcp")
                .forEach(opened -> options.add("--add-opens=" + opened + "=ALL-UNNAMED"));
        Stream.of("file", "ftp", "http", "https", "jar")
                .forEach(protocol ->
                        options.add("--add-exports=java.base/sun.net.www.protocol." + protocol + "=ALL-UNNAMED"));
        return vmOptions(options.toArray(String[]::new));
    }

    private static int freePort() throws IOException {
        try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return probe.getLocalPort();
        }
    }
}
