package org.mcptt.runtime.backup;

import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import org.mcptt.api.id.ClientId;
import org.mcptt.api.id.LegId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.RequestId;
import org.mcptt.api.sip.SipResponse;
import org.mcptt.api.state.CallLeg;
import org.mcptt.api.state.Confirmations;
import org.mcptt.api.state.KeyState;
import org.mcptt.api.state.Subscription;
import org.mcptt.runtime.cell.Output;
import org.mcptt.runtime.cell.SequenceNumber;
import org.mcptt.runtime.mailbox.Timers;
import org.mcptt.runtime.subscription.Notifier;
import org.mcptt.toolkit.dialog.LegImage;

/** One part of a cell, as it is backed up. A change writes only the entries that it touches. */
public sealed interface BackupEntry {
    /** The name of an entry. A later entry of the same name replaces it. */
    record Name(String kind, Object id) {
        @Override
        public String toString() {
            return kind + ' ' + id;
        }
    }

    Name name();

    /** The function's state; a group's without its affiliations and legs. */
    record State(KeyState state) implements BackupEntry {
        @Override
        public Name name() {
            return new Name("state", "");
        }
    }

    /** One user's affiliation to a group, and what the user's clients have confirmed of its emergencies. */
    record Affiliated(McpttId user, Set<ClientId> clients, Optional<Confirmations> confirmations)
            implements BackupEntry {
        @Override
        public Name name() {
            return new Name("affiliated", user);
        }
    }

    /** One leg of a group call. */
    record Participant(CallLeg leg) implements BackupEntry {
        @Override
        public Name name() {
            return new Name("participant", leg.id());
        }
    }

    /** One dialog, and the partner that it is with. */
    record Dialog(LegImage leg, Optional<String> partner) implements BackupEntry {
        @Override
        public Name name() {
            return new Name("dialog", leg.id());
        }
    }

    /** One subscription, and whether its subscriber is owed a NOTIFY. */
    record Watch(
            LegId leg,
            String event,
            Subscription subscription,
            boolean owed,
            boolean inFlight,
            Optional<String> endReason)
            implements BackupEntry {
        Watch(Notifier.Snapshot of) {
            this(of.leg(), of.event(), of.subscription(), of.owed(), of.inFlight(), of.endReason());
        }

        Notifier.Snapshot snapshot() {
            return new Notifier.Snapshot(leg, event, subscription, owed, inFlight, endReason);
        }

        @Override
        public Name name() {
            return new Name("watch", leg);
        }
    }

    /** One timer. */
    record Timer(Timers.Name timer, Instant deadline) implements BackupEntry {
        @Override
        public Name name() {
            return new Name("timer", timer);
        }
    }

    /** A 2xx that waits for the disk. */
    record Acceptance(RequestId request, SipResponse response) implements BackupEntry {
        @Override
        public Name name() {
            return new Name("acceptance", request);
        }
    }

    /** A message that may not have arrived. */
    record Outgoing(SequenceNumber sequence, Output output) implements BackupEntry {
        @Override
        public Name name() {
            return new Name("outgoing", sequence);
        }
    }

    /** The number of the last message from one sender, so that a repetition is not handled twice. */
    record Seen(SequenceNumber sequence, Instant at) implements BackupEntry {
        @Override
        public Name name() {
            return new Name("seen", sequence.sender());
        }
    }
}
