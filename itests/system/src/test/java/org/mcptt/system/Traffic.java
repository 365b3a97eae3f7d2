package org.mcptt.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.client.AffiliationWatch;
import org.mcptt.client.Call;
import org.mcptt.client.Radio;
import org.mcptt.client.RosterWatch;
import org.mcptt.client.SpeechFrame;
import org.mcptt.demo.SampleFleet;

/** A call with unbroken voice, a roster subscription, and a radio that keeps joining and leaving. It counts it all. */
final class Traffic implements AutoCloseable {
    final AtomicInteger requests = new AtomicInteger();
    final List<Throwable> failures = new CopyOnWriteArrayList<>();
    final List<SpeechFrame> said = new CopyOnWriteArrayList<>();
    final List<SpeechFrame> heard = new CopyOnWriteArrayList<>();
    final Call talker;
    final Call listener;
    final RosterWatch roster;
    private final Radio visitor;
    private final ExecutorService threads = Executors.newFixedThreadPool(2);
    private final List<Future<?>> running = new ArrayList<>();
    private volatile boolean stopping;

    Traffic(SampleFleet fleet) throws Exception {
        talker = fleet.radio("engine1").call(SampleFleet.STATION, SessionType.CHAT);
        listener = fleet.radio("dispatch")
                .call(SampleFleet.STATION, SessionType.CHAT)
                .onSpeech(heard::add);
        visitor = fleet.radio("ladder1");
        WithServer.result(talker.connected());
        WithServer.result(listener.connected());
        roster = listener.watchRoster();
        await().until(() -> roster.users().size() == 2);
        keepDoing(this::talk);
        keepDoing(this::visit);
    }

    private void keepDoing(Callable<?> work) {
        running.add(threads.submit(() -> {
            while (!stopping) {
                try {
                    work.call();
                } catch (Exception | AssertionError failure) {
                    failures.add(failure);
                    return;
                }
            }
        }));
    }

    /** Bursts stay under the limit on talk time. */
    private FloorMessage talk() throws Exception {
        assertThat(WithServer.result(talker.floor().press()).type()).isEqualTo(FloorMessage.Type.GRANTED);
        for (SpeechFrame frame : SampleFleet.burst(said.size(), 100)) {
            said.add(frame);
            talker.say(frame);
            Thread.sleep(20);
        }
        requests.addAndGet(2);
        return WithServer.result(talker.floor().release());
    }

    /** An INVITE, a SUBSCRIBE and a BYE, each seen to have had its effect. */
    private Call visit() throws Exception {
        Call call = visitor.call(SampleFleet.STATION, SessionType.CHAT);
        WithServer.result(call.connected());
        awaitRoster(3);
        AffiliationWatch status = visitor.account().fetchAffiliations();
        WithServer.result(status.ended());
        assertThat(status.affiliated()).contains(SampleFleet.STATION);
        call.leave();
        awaitRoster(2);
        requests.addAndGet(3);
        return call;
    }

    private void awaitRoster(int size) {
        await().pollInterval(Duration.ofMillis(10))
                .atMost(Duration.ofSeconds(15))
                .until(() -> roster.users().size() == size);
    }

    /** Returns once a whole visit has come after this moment. */
    void goesOn() {
        int before = requests.get();
        await().atMost(Duration.ofSeconds(20)).until(() -> requests.get() >= before + 8 || !failures.isEmpty());
        assertThat(failures).isEmpty();
    }

    /** Stops, and checks that nothing was lost. */
    @Override
    public void close() throws Exception {
        stopping = true;
        for (Future<?> work : running) {
            work.get(30, TimeUnit.SECONDS);
        }
        threads.shutdown();
        try {
            assertThat(failures).isEmpty();
            await().until(() -> heard.size() >= said.size());
            assertThat(heard).isEqualTo(said);
            assertThat(List.of(talker.ended(), listener.ended(), roster.ended()))
                    .noneMatch(Future::isDone);
        } finally {
            talker.leave();
            listener.leave();
        }
        WithServer.result(roster.ended());
    }
}
