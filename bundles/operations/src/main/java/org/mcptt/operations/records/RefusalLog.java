package org.mcptt.operations.records;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.mcptt.api.body.McpttInfo;
import org.mcptt.api.operations.Observer;
import org.mcptt.api.sip.SipRequest;
import org.mcptt.toolkit.emergency.NoticeField;
import org.mcptt.toolkit.mcptt.Warnings;

/** The last few refusals of each user, so that one noisy radio cannot push out another's. */
public final class RefusalLog {
    private static final int MAX_USERS = 10_000;
    private static final int MAX_EACH = 20;
    private static final int MAX_TEXT = 300;
    /** The participating function passes a refusal on at once. */
    private static final Duration PASSING_TIME = Duration.ofSeconds(2);

    /** One refusal. The user is a public identity if the server does not know whose radio that is. */
    public record Entry(
            Instant time,
            String user,
            String request,
            String target,
            int status,
            String warning,
            String because,
            String callId,
            boolean local) {}

    private final Map<String, Deque<Entry>> byUser = new LinkedHashMap<>(16, 0.75f, true) {
        @Override
        protected boolean removeEldestEntry(Map.Entry<String, Deque<Entry>> eldest) {
            return size() > MAX_USERS;
        }
    };

    public void recordIfRefusal(Observer.Answer answer) {
        SipRequest request = answer.request();
        int status = answer.response().status();
        // These are no refusals: a 487 follows the caller's own CANCEL, and a 481 means that both sides hung up at
        // once.
        if (status < 300 || status == 487 || status == 481 || request.is("OPTIONS")) {
            return;
        }
        // A radio that misses an emergency is tried again and again, and is listed as unconfirmed instead.
        if (NoticeField.isIn(request)) {
            return;
        }
        // An urgent call to a patched group is put through, so its radio is not refused.
        if (answer.response()
                .body()
                .find(McpttInfo.class)
                .flatMap(referral -> referral.get(McpttInfo.Field.ASSOCIATED_GROUP_ID))
                .isPresent()) {
            return;
        }
        McpttInfo info = request.body().find(McpttInfo.class).orElse(McpttInfo.EMPTY);
        String user = answer.user()
                .or(() -> info.get(McpttInfo.Field.CALLING_USER_ID).filter(id -> answer.local()))
                .orElseGet(() -> identityOf(request));
        boolean toUser = answer.kind().contains("terminating");
        add(new Entry(
                answer.at(),
                cut(user),
                toUser ? request.method() + " to the radio" : (request.method() + ' ' + cut(request.event())).strip(),
                cut(info.get(toUser ? McpttInfo.Field.CALLING_GROUP_ID : McpttInfo.Field.REQUEST_URI)
                        .orElse("")),
                status,
                cut(Warnings.textOf(answer.response()).orElse("")),
                cut(answer.because().orElse("")),
                answer.local() ? "" : cut(request.callId()),
                answer.local()));
    }

    private static String identityOf(SipRequest request) {
        String field = request.is("REGISTER")
                ? request.headers().required("To")
                : request.headers()
                        .first("P-Asserted-Identity")
                        .orElse(request.headers().required("From"));
        int open = field.indexOf('<');
        return field.substring(open + 1).split("[>;]", 2)[0];
    }

    private static String cut(String text) {
        return text.length() > MAX_TEXT ? text.substring(0, MAX_TEXT) : text;
    }

    /**
     * Merges a controlling function's refusal with the response that passes it on to the radio, keeping the first one's
     * reason.
     */
    private synchronized void add(Entry entry) {
        Deque<Entry> own = byUser.computeIfAbsent(entry.user(), user -> new ArrayDeque<>(2));
        Entry last = own.peekFirst();
        boolean passedOn = last != null
                && last.local()
                && !entry.local()
                && last.warning().equals(entry.warning())
                && last.time().plus(PASSING_TIME).isAfter(entry.time());
        own.addFirst(
                passedOn
                        ? new Entry(
                                entry.time(),
                                entry.user(),
                                entry.request(),
                                entry.target(),
                                entry.status(),
                                entry.warning(),
                                own.removeFirst().because(),
                                entry.callId(),
                                false)
                        : entry);
        if (own.size() > MAX_EACH) {
            own.removeLast();
        }
    }

    public synchronized List<Entry> all() {
        return byUser.values().stream().flatMap(Deque::stream).toList();
    }
}
