package org.mcptt.toolkit.settings;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mcptt.api.function.Partner;
import org.mcptt.api.routing.ServiceIdentity;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.sip.Syntax;
import org.mcptt.api.state.Immutable;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.files.FileProblem;
import org.mcptt.toolkit.files.LastGoodCopies;
import org.mcptt.toolkit.files.NearMiss;
import org.mcptt.toolkit.files.TextFiles;
import org.mcptt.toolkit.net.Addresses;
import org.mcptt.toolkit.net.Networks;

/** Reads etc/mcptt.partner-NAME.cfg. A file that does not load keeps its last good version in force. */
public final class PartnerFiles {
    private static final Pattern FILE_NAME = Pattern.compile("(?i)mcptt\\.partner-(.+)\\.cfg");

    /** The right names and the nearly right ones, but not spare copies such as .cfg.bak. */
    private static final Pattern MEANT_FOR_A_PARTNER =
            Pattern.compile("(?i)(mcptt[._ -]?)?partners?.*\\.(cfg|conf|txt|properties)");

    /** Every key that a partner file may have. */
    public static final List<String> KEYS = Stream.concat(
                    Stream.of(
                            "address",
                            "sources",
                            "domain",
                            "users",
                            "groups",
                            "mutual-aid",
                            "controls-private-calls",
                            "probe-seconds"),
                    Stream.of(ServiceIdentity.values()).map(service -> "identity." + service))
            .toList();

    /** The partners in force, the files that do not load, and what is probably not read as it was meant. */
    public record Loaded(List<Partner> partners, List<String> problems, List<String> warnings) {}

    private final Path folder;
    private final Optional<Path> copyFolder;
    private final LastGoodCopies copies = new LastGoodCopies();

    public PartnerFiles(Path folder, Optional<Path> copyFolder) {
        this.folder = folder;
        this.copyFolder = copyFolder;
    }

    public LastGoodCopies copies() {
        return copies;
    }

    private static List<Path> files(Path place, Pattern name) {
        try (Stream<Path> all = Files.isDirectory(place) ? Files.list(place) : Stream.empty()) {
            return all.filter(
                            file -> name.matcher(file.getFileName().toString()).matches())
                    .sorted()
                    .toList();
        } catch (IOException unlisted) {
            throw new UncheckedIOException(unlisted);
        }
    }

    /** It differs whenever a file has changed. */
    public Object fingerprint() {
        return files(folder, MEANT_FOR_A_PARTNER).stream()
                .map(file -> List.of(
                        file, file.toFile().lastModified(), file.toFile().length()))
                .toList();
    }

    public Loaded load(String ownDomain) {
        List<Partner> partners = new ArrayList<>();
        List<String> problems = new ArrayList<>();
        List<String> warnings = new ArrayList<>();
        Set<Path> wanted = new HashSet<>();
        for (Path file : files(folder, MEANT_FOR_A_PARTNER)) {
            String name = file.getFileName().toString();
            if (!FILE_NAME.matcher(name).matches()) {
                warnings.add(new FileProblem(name, 0, "the file is not read; name it mcptt.partner-<name>.cfg")
                        .description());
                continue;
            }
            Optional<Path> copy = copyFolder.map(kept -> kept.resolve(name));
            copy.ifPresent(wanted::add);
            try {
                byte[] content = TextFiles.bytes(file, name);
                KeyFile keys = parse(content, name);
                partners.add(distinct(read(keys, ownDomain), partners, name));
                warnings.addAll(keys.warnings());
                copy.ifPresent(path -> copies.save(path, content));
            } catch (FileProblem problem) {
                Optional<Partner> lastGood = copy.flatMap(path ->
                        copies.read(path, name, (kept, source) -> read(parse(kept, source), ownDomain)));
                lastGood.ifPresent(partners::add);
                problems.add(problem.description()
                        + (lastGood.isPresent()
                                ? "; its last good version stays in force" + copies.caveat(copy.orElseThrow())
                                : ""));
            }
        }
        // A partner that was removed must not come back when a broken file takes its name.
        copyFolder.stream()
                .flatMap(kept -> files(kept, FILE_NAME).stream())
                .filter(copy -> !wanted.contains(copy))
                .forEach(copies::delete);
        return new Loaded(List.copyOf(partners), List.copyOf(problems), List.copyOf(warnings));
    }

    private static Partner distinct(Partner partner, List<Partner> earlier, String file) {
        for (Partner other : earlier) {
            if (!Collections.disjoint(partner.users(), other.users())
                    || !Collections.disjoint(partner.groups(), other.groups())) {
                throw new FileProblem(file, 0, "the partner " + other.name() + " has some of the same users or groups");
            }
        }
        return partner;
    }

    private static KeyFile parse(byte[] content, String file) {
        return KeyFile.parse(TextFiles.decode(content, file), file).withKeys(key -> KeyFile.spelling(key, KEYS));
    }

    private static Partner read(KeyFile file, String ownDomain) {
        List<String> unknown =
                file.keys().keySet().stream().filter(key -> !KEYS.contains(key)).toList();
        if (!unknown.isEmpty()) {
            throw file.problem(
                    unknown.get(0),
                    "these keys are unknown: " + String.join(", ", unknown) + NearMiss.hint(unknown.get(0), KEYS));
        }
        try {
            return partner(FILE_NAME.matcher(file.name()).replaceFirst("$1"), new Config(file.keys()), ownDomain);
        } catch (IllegalArgumentException wrong) {
            String cause = String.valueOf(wrong.getMessage()).replace(Config.PID + ".cfg: ", "");
            throw file.problem(cause.replaceFirst("(?s):.*", ""), cause);
        }
    }

    private static Partner partner(String name, Config config, String ownDomain) {
        Optional<String> domain = config.optional(
                        "domain",
                        text -> SipUri.parse("sip:" + text).canonical().host())
                .filter(host -> !host.equals(ownDomain));
        Map<ServiceIdentity, SipUri> identities = new EnumMap<>(ServiceIdentity.class);
        for (ServiceIdentity service : ServiceIdentity.values()) {
            identities.put(
                    service,
                    config.get(
                                    "identity." + service,
                                    "sip:" + service + '@' + domain.orElse(ownDomain),
                                    SipUri::parseIdentity)
                            .canonical());
        }
        SipUri address = config.optional("address", SipUri::parse)
                .orElseThrow(
                        () -> new IllegalArgumentException("address is missing; give one such as sip:192.0.2.30:5060"));
        String sources = config.optional("sources", PartnerFiles::networks)
                .or(() -> Addresses.literal(address.host()).map(Addresses::digits))
                .orElseThrow(() -> new IllegalArgumentException("sources is needed, since address is a name"));
        Set<String> byDefault = domain.map(Set::of).orElse(Set.of());
        return new Partner(
                name,
                address,
                sources,
                Collections.unmodifiableMap(identities),
                config.optional("users", PartnerFiles::owned).orElse(byDefault),
                config.optional("groups", PartnerFiles::owned).orElse(byDefault),
                config.flag("mutual-aid", false),
                config.flag("controls-private-calls", false),
                Duration.ofSeconds(config.number("probe-seconds", 2, 1, 3600)));
    }

    private static String networks(String text) {
        Networks.parse(text);
        return text;
    }

    private static Set<String> owned(String text) {
        return Immutable.setOf(Syntax.split(text, ',').stream()
                .map(entry -> entry.contains("@") || entry.matches("(?i)tel:.*")
                        ? SipUri.parseIdentity(entry).canonical().toString()
                        : SipUri.parse("sip:" + entry).canonical().host())
                .toList());
    }
}
