package org.mcptt.directory.xcap;

import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.mcptt.toolkit.config.Config;

/**
 * The {@code xcap.*} keys.
 *
 * @param groupUrl the URL of a group document, with {@code {id}} in the place of the group ID
 * @param profileUrl the same for a user profile
 */
public record XcapSettings(
        Optional<String> groupUrl,
        Optional<String> profileUrl,
        Optional<String> authorization,
        Duration timeout,
        Duration refresh) {
    public static final XcapSettings NONE = from(new Config(Map.of()));

    public static XcapSettings from(Config config) {
        String profilePath = config.get(
                "xcap.profile-path", "org.3gpp.mcptt.user-profile/users/{id}/mcptt-user-profile-0.xml", path -> {
                    if (!path.matches("[\\w./~%:@-]*\\{id}[\\w./~%:@-]*")) {
                        throw new IllegalArgumentException(
                                "the path must have {id} once, and only characters of a URL");
                    }
                    return path.replaceFirst("^/", "");
                });
        return new XcapSettings(
                config.optional(
                        "xcap.groups", root -> checked(root) + "org.openmobilealliance.groups/global/byGroupID/{id}"),
                config.optional("xcap.profiles", root -> checked(root) + profilePath),
                config.optional("xcap.authorization", text -> text),
                Duration.ofMillis(config.number("xcap.timeout-millis", 2000, 50, 8000)),
                Duration.ofSeconds(config.number("xcap.refresh-seconds", 30, 1, 86_400)));
    }

    private static String checked(String root) {
        URI uri = URI.create(root);
        if (!root.matches("(?i)https?://.*")
                || uri.getHost() == null
                || uri.getRawQuery() != null
                || uri.getRawUserInfo() != null) {
            throw new IllegalArgumentException("an XCAP root is an http or https URL with no password and no query");
        }
        return root.endsWith("/") ? root : root + '/';
    }

    /** Leaves out the credentials. */
    @Override
    public String toString() {
        return "groups at " + groupUrl.orElse("no URL") + ", profiles at " + profileUrl.orElse("no URL");
    }
}
