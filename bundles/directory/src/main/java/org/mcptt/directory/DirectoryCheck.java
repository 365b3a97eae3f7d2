package org.mcptt.directory;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.api.directory.Group;
import org.mcptt.api.directory.RuleSet;
import org.mcptt.api.directory.ServiceConfiguration;
import org.mcptt.api.directory.UserProfile;
import org.mcptt.api.floor.FloorSettings;
import org.mcptt.api.floor.FloorTimer;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.monitoring.ConfigurationCheck;
import org.mcptt.directory.files.DocumentFolder;
import org.mcptt.directory.files.Documents;
import org.mcptt.directory.xcap.XcapSettings;
import org.mcptt.toolkit.config.Config;
import org.mcptt.toolkit.files.LastGoodCopies;
import org.mcptt.toolkit.settings.PartnerFiles;

/** Checks the documents, and the references between them. */
public final class DirectoryCheck implements ConfigurationCheck {
    @Override
    public List<Finding> check(Map<String, ?> settings, Path folder) {
        Documents documents = new DocumentFolder(folder, Optional.empty(), new LastGoodCopies()).load();
        Config config = new Config(settings);
        XcapSettings xcap = XcapSettings.from(config);
        PartnerFiles.Loaded partners = partnerFilesBeside(folder).load(domain(config));
        List<Finding> findings = new ArrayList<>();
        Stream.concat(partners.problems().stream(), documents.problems().stream())
                .forEach(problem -> findings.add(new Finding(Level.ERROR, problem)));
        Stream.concat(partners.warnings().stream(), documents.warnings().stream())
                .forEach(warning -> findings.add(new Finding(Level.WARNING, warning)));
        partners.partners().forEach(partner -> findings.add(new Finding(Level.DETAIL, partner.toString())));
        findings.addAll(new ReferenceCheck(folder, documents, xcap, partners.partners()).collectFindings());
        Stream.of(
                        documents.groups().values().stream().map(DirectoryCheck::describe),
                        documents.profiles().values().stream().map(DirectoryCheck::describe),
                        documents.bindings().values().stream()
                                .map(row -> "binding " + row.identity() + " is " + row.user() + ", answer mode "
                                        + row.answerMode()),
                        Stream.of(describe(documents.service().floor()), describe(documents.service()), "XCAP " + xcap))
                .flatMap(Stream::sorted)
                .forEach(line -> findings.add(new Finding(Level.DETAIL, line)));
        return findings;
    }

    static PartnerFiles partnerFilesBeside(Path folder) {
        return new PartnerFiles(folder.toAbsolutePath().resolveSibling("."), Optional.empty());
    }

    static String domain(Config config) {
        return config.get("domain", "mcptt.example.org", text -> text.toLowerCase(Locale.ROOT));
    }

    private static String describe(Group group) {
        return "group " + group.id() + " \"" + group.displayName() + "\": " + group.type()
                + (group.disabled() ? ", disabled" : "")
                + (group.isTemporary() ? ", made of " + group.constituents() : "")
                + group.regroupedInto().map(into -> ", regrouped into " + into).orElse("") + ", " + group.calls() + ", "
                + group.members().values() + ", " + describe(group.rules());
    }

    private static String describe(UserProfile profile) {
        return "user " + profile.id() + ": " + (profile.enabled() ? "enabled" : "disabled") + ", N2 "
                + profile.maxAffiliations() + ", N6 " + profile.maxGroupCalls() + ", implicit affiliations "
                + profile.implicitAffiliations() + ", private call list "
                + profile.privateCallList().stream().map(McpttId::uri).sorted().toList() + ", "
                + describe(profile.rules());
    }

    private static String describe(RuleSet rules) {
        return "rules "
                + rules.rules().stream()
                        .map(rule -> rule.id() + ' ' + rule.conditions() + ' ' + new TreeMap<>(rule.actions()))
                        .toList();
    }

    private static String describe(FloorSettings floor) {
        return "floor "
                + Arrays.stream(FloorTimer.values())
                        .map(timer -> timer + " " + floor.of(timer))
                        .collect(Collectors.joining(", "))
                + ", C7 " + floor.idleLimit() + ", C20 " + floor.grantedLimit() + ", queue depth " + floor.queueDepth();
    }

    private static String describe(ServiceConfiguration service) {
        return "service Connect " + service.connect() + ", Disconnect " + service.disconnect() + ", "
                + service.privateCalls() + ", " + service.emergencies();
    }
}
