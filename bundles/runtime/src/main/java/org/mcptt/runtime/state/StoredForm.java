package org.mcptt.runtime.state;

import java.util.Base64;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.body.AnswerMode;
import org.mcptt.api.body.Urgency;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.PublicIdentity;
import org.mcptt.api.procedure.SharedSlice;
import org.mcptt.api.sip.RawPart;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.state.EmergencyState;
import org.mcptt.api.state.EncodedSlice;
import org.mcptt.api.state.GroupState;
import org.mcptt.api.state.KeyState;
import org.mcptt.api.state.SignIn;
import org.mcptt.api.state.UserState;
import org.mcptt.api.store.Store;

/**
 * The durable part of state, as named values: sign-ins, affiliations and emergencies, never calls. Each value starts with the
 * number of its format. A later release must go on reading every earlier number.
 */
public final class StoredForm {
    /** What the entries of a member of a cluster start with. */
    public static final String CLUSTER_PREFIX = "cluster ";

    private static final int FORMAT = 1;
    private static final String USER = "user ";
    private static final String GROUP = "group ";
    private static final String CLIENT = "client ";
    private static final String CONFIRMED = "confirmed ";
    private static final String ASSOCIATED = "associated ";
    private static final String AFFILIATED = "affiliated ";

    private static final String STATE = "state ";
    private static final String ALERT = "alert ";
    private static final String HISTORY = "history";
    private static final String SLICE = "slice:";
    private static final String DURABLE = "durable";

    private static final Pattern SCHEME = Pattern.compile("sips?:");

    private StoredForm() {}

    public static String nameOf(Key key) {
        return (key.isShared() ? key.isIn(SharedSlice.USERS) ? USER : GROUP : SLICE + key.procedure() + ' ') + key.id();
    }

    /** The name may have an identity in a spelling that is no longer the canonical one. */
    public static Key keyNamed(String name) {
        if (name.startsWith(SLICE)) {
            return new Key(name.substring(SLICE.length(), name.indexOf(' ')), name.substring(name.indexOf(' ') + 1));
        }
        return Key.of(
                name.startsWith(USER) ? SharedSlice.USERS : SharedSlice.GROUPS,
                canonical(name.substring(name.indexOf(' ') + 1)));
    }

    /** Respells the identity that a text ends in. */
    private static String canonical(String text) {
        Matcher scheme = SCHEME.matcher(text);
        return scheme.find()
                ? SipUri.tryParse(text.substring(scheme.start()))
                        .map(uri -> text.substring(0, scheme.start()) + uri.canonical())
                        .orElse(text)
                : text;
    }

    /** Whether an entry's changes would be written under other names than those that it has. */
    public static boolean isOutdated(String name, Map<String, byte[]> values, KeyState state) {
        if (Stream.concat(Stream.of(name), values.keySet().stream()).allMatch(each -> each.equals(canonical(each)))) {
            return false;
        }
        Store.Change whole = change(keyNamed(name), null, state, true);
        return !whole.key().equals(name) || !whole.put().keySet().equals(values.keySet());
    }

    /** What to write to get from one state to another, or, to replace, to get to it from whatever is there. */
    public static Store.Change change(Key key, @Nullable KeyState before, @Nullable KeyState after, boolean replace) {
        Store.Change change = new Store.Change(nameOf(key), replace, new HashMap<>(), new HashSet<>());
        KeyState from = replace ? null : before;
        if (!key.isShared()) {
            compare(
                    DURABLE,
                    durableIn(from),
                    durableIn(after),
                    (out, slice) -> out.text(slice.version())
                            .text(Base64.getEncoder()
                                    .encodeToString(
                                            slice.durable().orElseThrow().content())),
                    change);
        } else if (key.isIn(SharedSlice.USERS)) {
            UserState old = from instanceof UserState user ? user : UserState.EMPTY;
            UserState now = after instanceof UserState user ? user : UserState.EMPTY;
            compare(CLIENT, old.clients(), now.clients(), StoredForm::write, change);
            compare(ASSOCIATED, associatedIn(old), associatedIn(now), ValueWriter::texts, change);
            compare(CONFIRMED, old.confirmed(), now.confirmed(), ValueWriter::texts, change);
        } else {
            GroupState old = from instanceof GroupState group ? group : GroupState.EMPTY;
            GroupState now = after instanceof GroupState group ? group : GroupState.EMPTY;
            compare(AFFILIATED, old.affiliated(), now.affiliated(), ValueWriter::texts, change);
            compare(
                    STATE,
                    StoredEmergency.inProgress(old.emergency()),
                    StoredEmergency.inProgress(now.emergency()),
                    StoredEmergency::writeState,
                    change);
            compare(ALERT, old.emergency().alerts(), now.emergency().alerts(), StoredEmergency::writeAlert, change);
            compare(
                    HISTORY,
                    StoredEmergency.history(old.emergency()),
                    StoredEmergency.history(now.emergency()),
                    StoredEmergency::writeHistory,
                    change);
        }
        return change;
    }

    @SuppressWarnings("ReferenceEquality") // An untouched map is the same object, which spares most events the walk.
    private static <K, V> void compare(
            String prefix, Map<K, V> before, Map<K, V> after, BiConsumer<ValueWriter, V> writer, Store.Change change) {
        if (before == after) {
            return;
        }
        before.keySet().stream()
                .filter(name -> !after.containsKey(name))
                .forEach(name -> change.remove().add(prefix + name));
        after.forEach((name, value) -> {
            if (!value.equals(before.get(name))) {
                ValueWriter out = new ValueWriter(FORMAT);
                writer.accept(out, value);
                change.put().put(prefix + name, out.toBytes());
            }
        });
    }

    /** A slice as it would be after a restart, so that a change of its other parts writes nothing. */
    private static Map<String, EncodedSlice> durableIn(@Nullable KeyState state) {
        return state instanceof EncodedSlice slice && slice.durable().isPresent()
                ? Map.of("", new EncodedSlice(slice.version(), slice.durable(), slice.durable()))
                : Map.of();
    }

    private static EncodedSlice readSlice(ValueReader in) {
        int version = Integer.parseInt(in.text());
        Optional<RawPart> kept =
                Optional.of(EncodedSlice.partOf(Base64.getDecoder().decode(in.text())));
        return new EncodedSlice(version, kept, kept);
    }

    public static KeyState read(Key key, Map<String, byte[]> values) {
        if (!key.isShared()) {
            return read(DURABLE, values, name -> name, StoredForm::readSlice).getOrDefault("", EncodedSlice.EMPTY);
        }
        if (key.isIn(SharedSlice.USERS)) {
            return UserState.of(
                    readClients(values), read(CONFIRMED, values, GroupId::new, in -> in.texts(ClientId::new)));
        }
        EmergencyState emergency = read(STATE, values, Urgency::valueOf, StoredEmergency::readState).values().stream()
                .findFirst()
                .orElse(EmergencyState.NONE)
                .withAlerts(read(ALERT, values, McpttId::new, StoredEmergency::readAlert))
                .withHistory(read(HISTORY, values, name -> name, StoredEmergency::readHistory)
                        .getOrDefault("", EmergencyState.History.NONE));
        return new GroupState(
                read(AFFILIATED, values, McpttId::new, in -> in.texts(ClientId::new)), emergency, Optional.empty());
    }

    private static Map<ClientId, Set<PublicIdentity>> associatedIn(UserState state) {
        Map<ClientId, Set<PublicIdentity>> associated = new HashMap<>(0);
        state.clients().values().stream()
                .filter(client -> !client.associated().isEmpty())
                .forEach(client -> associated.put(client.client(), client.associated()));
        return associated;
    }

    private static Map<ClientId, SignIn> readClients(Map<String, byte[]> values) {
        Map<ClientId, Set<PublicIdentity>> associated =
                read(ASSOCIATED, values, ClientId::new, in -> in.texts(PublicIdentity::new));
        return read(CLIENT, values, ClientId::new, in -> {
            SignIn client = readSignIn(in);
            return client.withRegistration(client.registration()
                    .map(registration ->
                            registration.withAssociated(associated.getOrDefault(client.client(), Set.of()))));
        });
    }

    private static <K, V> Map<K, V> read(
            String prefix, Map<String, byte[]> values, Function<String, K> names, Function<ValueReader, V> reader) {
        Map<K, V> read = new LinkedHashMap<>();
        values.forEach((name, value) -> {
            if (name.startsWith(prefix)) {
                read.put(names.apply(name.substring(prefix.length())), reader.apply(new ValueReader(value, FORMAT)));
            }
        });
        return Collections.unmodifiableMap(read);
    }

    private static void write(ValueWriter out, SignIn client) {
        out.text(client.client())
                .text(client.identity())
                .flag(client.provisioned())
                .flag(client.answerMode() == AnswerMode.MANUAL);
        out.optional(
                client.registration(),
                registration -> out.optional(registration.contact(), out::text)
                        .time(registration.expires())
                        .flag(registration.authorised()));
        out.optional(
                client.settings(), settings -> out.text(settings.entityTag()).time(settings.expires()));
        SignIn.Interest interest = client.interest();
        out.texts(interest.groups())
                .texts(interest.implied())
                .text(interest.tupleId())
                .optional(interest.entityTag(), out::text)
                .optional(interest.publicationId(), out::text);
    }

    private static SignIn readSignIn(ValueReader in) {
        return new SignIn(
                new ClientId(in.text()),
                new PublicIdentity(in.text()),
                in.flag(),
                in.flag() ? AnswerMode.MANUAL : AnswerMode.AUTO,
                in.optional(
                        () -> new SignIn.Registration(in.optional(in::text).map(SipUri::parse), in.time(), in.flag())),
                in.optional(() -> new SignIn.Publication(in.text(), in.time())),
                new SignIn.Interest(
                        in.texts(GroupId::new),
                        in.texts(GroupId::new),
                        in.text(),
                        in.optional(in::text),
                        in.optional(in::text)));
    }
}
