package org.mcptt.runtime.state;

import java.util.Locale;

/**
 * A key as the members of a cluster write it. The procedure's name is in capitals, with underscores for its hyphens.
 */
record KeyName(String procedure, String id) {
    static KeyName of(Key key) {
        return new KeyName(key.procedure().toUpperCase(Locale.ROOT).replace('-', '_'), key.id());
    }

    Key key() {
        return new Key(procedure.toLowerCase(Locale.ROOT).replace('_', '-'), id);
    }
}
