package org.mcptt.directory;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.directory.Group;
import org.mcptt.api.directory.Lookup;
import org.mcptt.api.directory.RuleSet;
import org.mcptt.api.directory.UserProfile;
import org.mcptt.api.function.Partner;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.monitoring.ConfigurationCheck.Finding;
import org.mcptt.api.monitoring.ConfigurationCheck.Level;
import org.mcptt.directory.files.Documents;
import org.mcptt.directory.xcap.XcapSettings;
import org.mcptt.toolkit.files.FileProblem;

/**
 * Finds documents that load but do not agree with each other. A document that XCAP may supply is not reported as
 * missing.
 */
final class ReferenceCheck {
    private final LineFinder lines;
    private final Documents documents;
    private final XcapSettings xcap;
    private final List<Partner> partners;
    private final List<Finding> findings = new ArrayList<>();

    ReferenceCheck(Path folder, Documents documents, XcapSettings xcap, List<Partner> partners) {
        this.partners = partners;
        lines = new LineFinder(folder);
        this.documents = documents;
        this.xcap = xcap;
    }

    List<Finding> collectFindings() {
        documents.boundUsers().stream()
                .filter(this::lacksProfile)
                .forEach(user -> report(Level.ERROR, "bindings.csv", user, user + " has no profile in users/"));
        documents.profiles().values().forEach(this::collectFindings);
        documents.groups().values().forEach(this::collectFindings);
        return findings;
    }

    private boolean lacksProfile(McpttId user) {
        return xcap.profileUrl().isEmpty()
                && documents.profile(user).isMissing()
                && partners.stream().noneMatch(partner -> partner.serves(user));
    }

    private boolean lacksDocument(GroupId group) {
        return xcap.groupUrl().isEmpty()
                && documents.group(group).isMissing()
                && partners.stream().noneMatch(partner -> partner.owns(group));
    }

    private void collectConstituentFindings(Group temporary) {
        for (GroupId id : temporary.constituents()) {
            Optional<Group> constituent = documents.group(id).document();
            if (lacksDocument(id)) {
                report(
                        Level.ERROR,
                        temporary.source(),
                        id,
                        "the constituent " + id + " has no document in groups/, and no partner owns it");
            } else if (constituent.filter(Group::isTemporary).isPresent()) {
                report(
                        Level.ERROR,
                        temporary.source(),
                        id,
                        "the constituent " + id + " is temporary too, which allows a cycle");
            } else if (constituent
                    .filter(found -> !found.regroupedInto().equals(Optional.of(temporary.id())))
                    .isPresent()) {
                report(
                        Level.ERROR,
                        temporary.source(),
                        id,
                        "the constituent " + id + " has no <on-network-regrouped> for this group");
            }
        }
    }

    private void collectFindings(UserProfile profile) {
        for (GroupId id : profile.implicitAffiliations()) {
            Lookup<Group> group = documents.group(id);
            if (lacksDocument(id)) {
                report(
                        Level.ERROR,
                        profile.source(),
                        id,
                        "the implicit affiliation " + id + " has no document in groups/");
            }
            group.document()
                    .filter(found -> found.member(profile.id()).isEmpty())
                    .ifPresent(found -> report(
                            Level.ERROR,
                            profile.source(),
                            id,
                            "the implicit affiliation " + id + " does not list " + profile.id() + " in "
                                    + found.source()));
        }
        if (profile.implicitAffiliations().size() > profile.maxAffiliations()) {
            report(
                    Level.ERROR,
                    profile.source(),
                    "MaxAffiliationsN2",
                    "N2 is " + profile.maxAffiliations() + ", and there are "
                            + profile.implicitAffiliations().size() + " implicit affiliations");
        }
        collectFindings(profile.rules(), profile.source());
    }

    private void collectFindings(Group group) {
        group.members().keySet().stream()
                .filter(this::lacksProfile)
                .forEach(user -> report(
                        Level.WARNING, group.source(), user, "the member " + user + " has no profile in users/"));
        if (group.rules().rules().stream().noneMatch(rule -> rule.actions().getOrDefault("join-handling", false))) {
            report(
                    Level.WARNING,
                    group.source(),
                    "list-service",
                    "no rule sets <join-handling> to true, so nobody can join a call");
        }
        int needed = group.calls().minimumToStart() + 1;
        collectConstituentFindings(group);
        if (group.type() == SessionType.PREARRANGED
                && !group.isTemporary()
                && needed > Math.min(group.members().size(), group.calls().maxParticipants())) {
            report(
                    Level.WARNING,
                    group.source(),
                    "list-service",
                    "a call needs " + needed + " participants to start, and the group cannot have that many");
        }
        collectFindings(group.rules(), group.source());
    }

    private void collectFindings(RuleSet rules, String source) {
        rules.rules()
                .forEach(rule -> rule.conditions().stream()
                        .filter(RuleSet.Unknown.class::isInstance)
                        .map(condition -> ((RuleSet.Unknown) condition).name())
                        .forEach(name -> report(
                                Level.WARNING,
                                source,
                                name,
                                "the condition <" + name + "> is unknown, so the rule \"" + rule.id()
                                        + "\" never applies")));
    }

    private void report(Level level, String file, Object marker, String cause) {
        findings.add(new Finding(
                level, new FileProblem(file, lines.find(file, marker.toString()), cause).description()));
    }
}
