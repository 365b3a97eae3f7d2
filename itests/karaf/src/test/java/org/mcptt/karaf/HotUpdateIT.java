package org.mcptt.karaf;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNotSame;
import static org.junit.Assert.assertTrue;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import javax.inject.Inject;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.mcptt.api.body.BodyCodec;
import org.mcptt.api.body.SessionType;
import org.mcptt.api.floor.FloorMessage;
import org.mcptt.api.id.GroupId;
import org.mcptt.api.id.McpttId;
import org.mcptt.api.id.PublicIdentity;
import org.mcptt.api.monitoring.Monitored;
import org.mcptt.api.policy.Decision;
import org.mcptt.api.policy.Permission;
import org.mcptt.api.policy.Policy;
import org.mcptt.api.sip.SipUri;
import org.mcptt.api.transport.SipTransports;
import org.mcptt.api.transport.WireTap;
import org.mcptt.client.Call;
import org.mcptt.client.ClientSettings;
import org.mcptt.client.Fleet;
import org.mcptt.client.Radio;
import org.mcptt.client.RosterWatch;
import org.mcptt.client.ShortMessage;
import org.mcptt.client.SpeechFrame;
import org.ops4j.pax.exam.Configuration;
import org.ops4j.pax.exam.Option;
import org.ops4j.pax.exam.junit.PaxExam;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.framework.wiring.BundleWiring;

/** Installs the real features in Karaf, makes a call with the client bundle, and updates bundles under it. */
@RunWith(PaxExam.class)
public class HotUpdateIT {
    private static final GroupId FIREGROUND = new GroupId("sip:fireground@mcptt.example.org");

    @Inject
    private BundleContext context;

    @Inject
    private SipTransports transports;

    @Inject
    private BodyCodec codec;

    private final List<SpeechFrame> said = new ArrayList<>();
    private final List<SpeechFrame> heard = new CopyOnWriteArrayList<>();

    @Configuration
    public Option[] configuration() throws IOException {
        return StockKaraf.options();
    }

    @Test
    public void theCallItsFloorAndItsSubscriptionOutliveAnUpdateOfEachBundle() throws Exception {
        try (Fleet fleet = fleet()) {
            CompletableFuture<Call> invited = new CompletableFuture<>();
            radio(fleet, "engine2").onInvitation(call -> invited.complete(call.onSpeech(heard::add)));
            Call talker = radio(fleet, "engine1").call(FIREGROUND, SessionType.PREARRANGED);
            result(talker.connected());
            Call listener = result(invited);
            RosterWatch roster = listener.watchRoster();
            until("the roster has come", () -> roster.users().size() == 2);
            assertEquals(
                    FloorMessage.Type.GRANTED, result(talker.floor().press()).type());
            Radio third = radio(fleet, "ladder1");

            for (String name : List.of(
                    "mcptt.controlling",
                    "mcptt.non-controlling",
                    "mcptt.participating",
                    "mcptt.floor",
                    "mcptt.policy.standard",
                    "mcptt.warnings.standard",
                    "mcptt.router")) {
                long version = roster.version();
                CompletableFuture<Void> update = CompletableFuture.runAsync(() -> update(name));
                Call joining = third.call(FIREGROUND, SessionType.PREARRANGED);
                do {
                    say(talker);
                } while (!update.isDone());
                result(update);

                result(joining.connected());
                until(
                        "the roster shows the joiner after the update of " + name,
                        () -> roster.users().size() == 3);
                assertEquals(
                        FloorMessage.Type.DENY, result(joining.floor().press()).type());
                joining.leave();
                until("the roster shows the joiner gone", () -> roster.users().size() == 2);
                assertEquals(version + 2, roster.version());
            }

            talkWhileSignallingIsStuck(talker, third);
            assertEquals(
                    FloorMessage.Type.IDLE, result(talker.floor().release()).type());
            assertEquals(
                    FloorMessage.Type.GRANTED, result(listener.floor().press()).type());
            assertFalse(talker.ended().isDone());
            talker.leave();
            assertEquals("terminated;reason=noresource", result(roster.ended()));
            until(
                    "no dialog, timer or port is left",
                    () -> Stream.of("mcptt_dialogs", "mcptt_timers", "mcptt_media_legs")
                            .allMatch(series -> reading(series) == 0));
        }
    }

    @Test
    public void shortDataComesIsUpdatedAndGoesDuringACall() throws Exception {
        try (Fleet fleet = fleet()) {
            CompletableFuture<Call> invited = new CompletableFuture<>();
            List<ShortMessage> received = new CopyOnWriteArrayList<>();
            CompletableFuture<ShortMessage.Report> report = new CompletableFuture<>();
            Radio recipient = radio(fleet, "engine2").onInvitation(call -> invited.complete(call.onSpeech(heard::add)));
            recipient.shortData().onMessage(received::add);
            Radio sender = radio(fleet, "engine1");
            sender.shortData().onReport(report::complete);
            Call talker = sender.call(FIREGROUND, SessionType.PREARRANGED);
            result(talker.connected());
            result(invited);
            assertEquals(
                    FloorMessage.Type.GRANTED, result(talker.floor().press()).type());

            Bundle bundle =
                    context.installBundle("mvn:org.mcptt/mcptt-short-data/" + System.getProperty("test.version"));
            talkDuring(talker, () -> {
                bundle.start();
                return true;
            });
            talkDuring(
                    talker,
                    () -> result(sender.shortData().send(recipient.user(), "first", ShortMessage.Asked.DELIVERY)));
            talkUntil(talker, () -> received.size() == 1);
            result(recipient.shortData().report(received.get(0), ShortMessage.Disposition.UNDELIVERED));

            CompletableFuture<Void> update = CompletableFuture.runAsync(() -> update("mcptt.short-data"));
            List<String> texts = new ArrayList<>(List.of("first", "first"));
            do {
                String text = "number " + texts.size();
                texts.add(text);
                talkDuring(
                        talker,
                        () -> result(sender.shortData().send(recipient.user(), text, ShortMessage.Asked.NOTHING)));
            } while (!update.isDone());
            result(update);
            talkUntil(talker, () -> received.size() == texts.size());
            assertEquals(
                    texts.stream().sorted().toList(),
                    received.stream().map(ShortMessage::text).sorted().toList());
            result(recipient.shortData().report(received.get(0), ShortMessage.Disposition.DELIVERED));
            assertEquals(ShortMessage.Disposition.DELIVERED, result(report).disposition());

            talkDuring(talker, () -> {
                bundle.uninstall();
                return true;
            });
            until("every frame has been heard", () -> heard.equals(said));
            assertFalse(talker.ended().isDone());
        }
    }

    private Fleet fleet() throws InterruptedException {
        until("the server is ready", this::isReady);
        ClientSettings settings = new ClientSettings(
                new InetSocketAddress("127.0.0.1", Integer.getInteger("test.radio-port")),
                SipUri.parse("sip:127.0.0.1:" + Integer.getInteger("test.sip-port")),
                SipUri.parse("sip:participating@mcptt.example.org"));
        return new Fleet(settings, transports, codec, WireTap.NONE);
    }

    private void talkDuring(Call talker, Callable<?> work) throws Exception {
        FutureTask<?> task = new FutureTask<>(work);
        new Thread(task).start();
        talkUntil(talker, task::isDone);
        result(task);
    }

    private void talkUntil(Call talker, BooleanSupplier done) throws InterruptedException {
        Instant deadline = Instant.now().plusSeconds(20);
        do {
            assertTrue("it happens within a talk burst", Instant.now().isBefore(deadline));
            say(talker);
        } while (!done.getAsBoolean());
    }

    /** A policy that blocks, against its promise, stops all of the group's signalling and floor control. */
    private void talkWhileSignallingIsStuck(Call talker, Radio caller) throws Exception {
        CountDownLatch entered = new CountDownLatch(1);
        CompletableFuture<Optional<Decision>> verdict = new CompletableFuture<>();
        Policy blocking = question -> {
            boolean holdsTheGroup = question.permission() == Permission.JOIN_GROUP_CALL;
            if (holdsTheGroup) {
                entered.countDown();
            }
            return holdsTheGroup ? verdict.join() : Optional.empty();
        };
        ServiceRegistration<Policy> registration = context.registerService(
                Policy.class,
                blocking,
                FrameworkUtil.asDictionary(Map.of("service.ranking", 9, "mcptt.never-blocks", true)));
        Call joining = caller.call(FIREGROUND, SessionType.PREARRANGED);
        assertTrue(entered.await(30, TimeUnit.SECONDS));

        for (int i = 0; i < 25; i++) {
            say(talker);
        }
        until("every frame has been heard", () -> heard.equals(said));

        assertFalse(joining.connected().isDone());
        verdict.complete(Optional.empty());
        result(joining.connected());
        registration.unregister();
        joining.leave();
    }

    private static Radio radio(Fleet fleet, String name) {
        return fleet.add(
                new McpttId("sip:" + name + "@mcptt.example.org"),
                new PublicIdentity("sip:" + name + "@ims.example.org"));
    }

    private void say(Call talker) throws InterruptedException {
        SpeechFrame frame =
                new SpeechFrame(2, ByteBuffer.allocate(32).putInt(said.size()).array());
        said.add(frame);
        talker.say(frame);
        Thread.sleep(20);
    }

    private void update(String name) {
        Bundle bundle = Arrays.stream(context.getBundles())
                .filter(each -> name.equals(each.getSymbolicName()))
                .findFirst()
                .orElseThrow();
        ClassLoader before = bundle.adapt(BundleWiring.class).getClassLoader();
        try {
            bundle.update();
        } catch (BundleException failure) {
            throw new IllegalStateException(failure);
        }
        assertNotSame(before, bundle.adapt(BundleWiring.class).getClassLoader());
    }

    private Stream<Monitored> parts() {
        return Arrays.stream(context.getBundles())
                .map(Bundle::getRegisteredServices)
                .filter(Objects::nonNull)
                .flatMap(Arrays::stream)
                .filter(service ->
                        List.of((String[]) service.getProperty("objectClass")).contains(Monitored.class.getName()))
                .map(service -> (Monitored) context.getService(service));
    }

    private boolean isReady() {
        return parts().anyMatch(part -> part.readings().containsKey("mcptt_dialogs"))
                && parts().allMatch(part -> part.obstacles().isEmpty());
    }

    private long reading(String series) {
        return parts().map(part -> part.readings().get(series))
                .filter(Objects::nonNull)
                .findFirst()
                .orElseThrow();
    }

    private static <T> T result(Future<T> future) throws Exception {
        return future.get(30, TimeUnit.SECONDS);
    }

    private static void until(String what, BooleanSupplier condition) throws InterruptedException {
        Instant deadline = Instant.now().plusSeconds(30);
        while (!condition.getAsBoolean()) {
            assertTrue(what, Instant.now().isBefore(deadline));
            Thread.sleep(20);
        }
    }
}
