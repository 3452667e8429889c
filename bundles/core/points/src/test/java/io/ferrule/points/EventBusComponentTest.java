package io.ferrule.points;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ferrule.api.event.Bus;
import io.ferrule.api.event.Changes;
import io.ferrule.api.event.DeclarationWanted;
import io.ferrule.api.event.Message;
import io.ferrule.api.event.Roster;
import io.ferrule.api.event.Samples;
import io.ferrule.api.event.WriteDone;
import io.ferrule.api.event.WriteRequest;
import io.ferrule.api.point.PendingWrite;
import io.ferrule.api.point.Reading;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import io.ferrule.points.database.DatabaseFixture;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.apache.felix.eventadmin.impl.Activator;
import org.apache.felix.framework.FrameworkFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.osgi.framework.BundleContext;
import org.osgi.framework.launch.Framework;
import org.osgi.service.event.EventAdmin;
import org.osgi.service.event.EventHandler;

/**
 * With real threads and Felix's EventAdmin, which has its stock settings unless a test says not.
 */
@Timeout(120)
class EventBusComponentTest {
  private static final Duration PATIENCE = Duration.ofSeconds(60);
  private static final Message HELLO = new DeclarationWanted("d");

  @TempDir private Path storage;
  private final Activator eventAdmin = new Activator();
  private final AtomicLong wallClock = new AtomicLong();
  private Framework framework;

  @AfterEach
  void stop() throws Exception {
    eventAdmin.stop(framework.getBundleContext());
    framework.stop();
    framework.waitForStop(PATIENCE.toMillis());
  }

  @Test
  void aMessageReachesTheHandlersOfItsTypeUntilTheyLeave() throws Exception {
    EventBusComponent bus = start(Map.of());
    List<Message> heard = new CopyOnWriteArrayList<>();
    bus.subscribe(Roster.class, heard::add);
    bus.subscribe(
        DeclarationWanted.class,
        message -> {
          throw new IllegalStateException("a test's handler");
        });
    Bus.Subscription subscription = bus.subscribe(DeclarationWanted.class, heard::add);
    bus.send(HELLO);
    subscription.close();
    bus.send(HELLO);
    assertThat(heard).containsExactly(HELLO);
    bus.deactivate();
    assertThat(framework.getBundleContext().getServiceReferences(EventHandler.class, null))
        .isEmpty();
  }

  @Test
  void anInterruptedSenderIsHeardAndStaysInterrupted() throws Exception {
    EventBusComponent bus = start(Map.of());
    List<Message> heard = new CopyOnWriteArrayList<>();
    bus.subscribe(DeclarationWanted.class, heard::add);
    bus.send(HELLO);
    Thread.currentThread().interrupt();
    bus.send(HELLO);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(heard).hasSize(2);
  }

  @Test
  void aHandlerThatWasBannedForOneStallHearsAgain() throws Exception {
    EventBusComponent bus = start(Map.of("org.apache.felix.eventadmin.Timeout", "101"));
    AtomicInteger heard = new AtomicInteger();
    bus.subscribe(
        DeclarationWanted.class,
        message -> {
          // EventAdmin does not time a handler's first event.
          if (heard.incrementAndGet() == 2) {
            await().pollDelay(Duration.ofMillis(400)).until(() -> true);
            wallClock.addAndGet(5000);
          }
        });
    bus.send(HELLO);
    bus.send(HELLO);
    bus.send(HELLO);
    assertThat(heard).hasValue(3);
  }

  @Test
  void aReplyIsSeenWholeOrNotAtAllAndASlowListenerDelaysNothing() throws Exception {
    EventBusComponent bus = start(Map.of());
    PointsComponent points = new PointsComponent(Path.of("unused"), bus);
    CompletableFuture<Void> gate = new CompletableFuture<>();
    Map<String, Reading> latest = new ConcurrentHashMap<>();
    bus.subscribe(
        Changes.class,
        changes -> {
          long began = System.currentTimeMillis();
          gate.join();
          wallClock.addAndGet(System.currentTimeMillis() - began);
          latest.putAll(changes.points());
        });
    bus.send(
        DatabaseFixture.declaration(
            "d", "1", false, DatabaseFixture.polled("high"), DatabaseFixture.polled("low")));
    CompletableFuture<Void> driver =
        CompletableFuture.runAsync(
            () -> {
              for (int value = 1; value <= 2000; value++) {
                long now = System.nanoTime();
                bus.send(
                    new Samples(
                        "d",
                        now,
                        now,
                        List.of(
                            DatabaseFixture.good("high", value),
                            DatabaseFixture.good("low", value))));
              }
            });
    while (!driver.isDone()) {
      List<Reading> both = points.read(List.of("d/high", "d/low"));
      assertThat(both.get(0).value()).isEqualTo(both.get(1).value());
    }
    PendingWrite unheard =
        points.write(List.of(new Write("d/low", Value.of(1))), "test", Duration.ofMillis(20));
    assertThat(unheard.result().toCompletableFuture().join().outcome()).isEqualTo(Outcome.NOT_SENT);
    gate.complete(null);
    await()
        .atMost(PATIENCE)
        .until(
            () ->
                latest.containsKey("d/low") && Value.of(2000).equals(latest.get("d/low").value()));
    points.deactivate();
    await()
        .atMost(PATIENCE)
        .until(
            () ->
                Thread.getAllStackTraces().keySet().stream()
                    .noneMatch(thread -> thread.getName().startsWith("ferrule-points")));
  }

  @Test
  void twoDriversThatBothHearEveryWriteSendEachOnce() throws Exception {
    EventBusComponent bus = start(Map.of());
    PointsComponent points = new PointsComponent(Path.of("unused"), bus);
    List<Write> sent = new CopyOnWriteArrayList<>();
    for (int driver = 0; driver < 2; driver++) {
      bus.subscribe(
          WriteRequest.class,
          request -> {
            if (points.claim(request.id())) {
              sent.addAll(request.writes());
              bus.send(new WriteDone(request.id(), "d", WriteResult.CONFIRMED));
            }
          });
    }
    bus.send(DatabaseFixture.declaration("d", "1", false, DatabaseFixture.polled("a")));
    List<PendingWrite> writes =
        IntStream.range(0, 60)
            .parallel()
            .mapToObj(n -> points.write(List.of(new Write("d/a", Value.of(n))), "test", PATIENCE))
            .toList();
    assertThat(writes)
        .allMatch(
            write -> write.result().toCompletableFuture().join().equals(WriteResult.CONFIRMED));
    assertThat(sent).hasSize(60).doesNotHaveDuplicates();
    points.deactivate();
  }

  private EventBusComponent start(Map<String, String> settings) throws Exception {
    Map<String, String> properties = new HashMap<>(settings);
    properties.put("org.osgi.framework.storage", storage.toString());
    properties.put("felix.service.urlhandlers", "false");
    framework = new FrameworkFactory().newFramework(properties);
    framework.start();
    BundleContext context = framework.getBundleContext();
    eventAdmin.start(context);
    return new EventBusComponent(
        context, context.getService(context.getServiceReference(EventAdmin.class)), wallClock::get);
  }
}
