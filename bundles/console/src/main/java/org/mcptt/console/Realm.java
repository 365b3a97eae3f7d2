package org.mcptt.console;

import java.security.Principal;
import java.util.Set;
import java.util.stream.Collectors;
import javax.security.auth.Subject;
import javax.security.auth.callback.Callback;
import javax.security.auth.callback.NameCallback;
import javax.security.auth.callback.PasswordCallback;
import javax.security.auth.callback.UnsupportedCallbackException;
import javax.security.auth.login.LoginContext;
import javax.security.auth.login.LoginException;
import org.mcptt.toolkit.files.Folder;
import org.mcptt.toolkit.files.ServerFolders;

/** Karaf's JAAS realm. */
final class Realm {
    private Realm() {}

    /** It differs whenever the file of users has changed. */
    static Object version() {
        return Folder.stamp(ServerFolders.documentFolder().resolveSibling("users.properties"));
    }

    /** A user's roles. None if the password is wrong. */
    static Set<String> rolesOf(String user, String password) {
        Subject subject = new Subject();
        try {
            new LoginContext("karaf", subject, callbacks -> {
                        for (Callback callback : callbacks) {
                            if (callback instanceof NameCallback name) {
                                name.setName(user);
                            } else if (callback instanceof PasswordCallback secret) {
                                secret.setPassword(password.toCharArray());
                            } else {
                                throw new UnsupportedCallbackException(callback);
                            }
                        }
                    })
                    .login();
        } catch (LoginException refused) {
            return Set.of();
        }
        return subject.getPrincipals().stream()
                .filter(principal -> principal.getClass().getSimpleName().equals("RolePrincipal"))
                .map(Principal::getName)
                .collect(Collectors.toSet());
    }
}
