package org.mcptt.testkit;

import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** The temporary group both, made of north (ann, bob, eve) and south (cat, dan, eve). */
public abstract class PatchRig extends Rig {
    public static final String RULES = Site.MEMBERS_MAY
            + Site.actions("allow-MCPTT-emergency-call=true", "allow-MCPTT-emergency-alert=true")
                    .replaceAll("</?cp:ruleset>", "");
    public static final String REGROUPED = "<gi:on-network-regrouped temporary-MCPTT-group-ID=\"%s\"/>";

    public static String temporaryOf(String... constituents) {
        return "<gi:on-network-temporary><gi:constituent-MCPTT-group-IDs>"
                + Arrays.stream(constituents)
                        .map(group -> Site.setting("constituent-MCPTT-group-ID", Texts.id(group)))
                        .collect(Collectors.joining())
                + "</gi:constituent-MCPTT-group-IDs></gi:on-network-temporary>";
    }

    public void temporary(String name, String... constituents) {
        site.group(name, temporaryOf(constituents), RULES);
    }

    public void constituent(String name, String of, String... members) {
        site.group(name, Site.PREARRANGED + REGROUPED.formatted(Texts.id(of)), RULES, members);
    }

    /** Who a subscriber believes to be in the call, from all that it was told. */
    public static Set<String> present(Line subscription) {
        Set<String> users = new TreeSet<>();
        for (String roster : subscription.rosters()) {
            if (roster.contains(" full")) {
                users.clear();
            }
            users.addAll(Texts.found("\\+(\\w+)", roster));
            Texts.found(" -(\\w+)", roster).forEach(users::remove);
        }
        return users;
    }
}
