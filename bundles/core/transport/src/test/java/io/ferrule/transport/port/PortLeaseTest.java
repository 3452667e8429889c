package io.ferrule.transport.port;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.tuple;

import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Lease;
import io.ferrule.api.port.TracedFrame;
import io.ferrule.api.port.TracedFrame.Direction;
import io.ferrule.testkit.Hex;
import io.ferrule.transport.BundlePortsComponent;
import io.ferrule.transport.RecordingReceiver;
import io.ferrule.transport.TcpTestPeer;
import io.ferrule.transport.TransportFixture;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PortLeaseTest extends TransportFixture {

  @Test
  void aLeaseTakenBeforeItsPortIsConfiguredSaysSoAndThenWorks() throws IOException {
    RecordingReceiver mirror = echoingHolder("net", 1);
    assertThat(mirror.lease.trouble())
        .contains("port net is not configured; add io.ferrule.port-net.cfg");

    assertThat(connect(listen()).exchange("01")).isEqualTo("01");
    assertThat(mirror.lease.trouble()).isEmpty();
  }

  @Test
  void everyHolderReadsTheSharedNoteAndItOutlivesItsWriter() throws IOException {
    connect(listen());
    RecordingReceiver first = holder("net");
    assertThat(first.get(first.lease::sharedNote)).isEmpty();
    first.lease.shareNote(Hex.bytes("07 08"));
    assertThat(first.lease.takeNote()).isEmpty();
    assertThat(Hex.of(first.get(first.lease::sharedNote))).isEqualTo("07 08");
    first.lease.close();
    RecordingReceiver second = holder("net");
    assertThat(Hex.of(second.get(second.lease::sharedNote))).isEqualTo("07 08");
  }

  @Test
  void aSecondExclusiveLeaseNamesTheFirstAndInheritsItsNote() throws IOException {
    connect(listen());
    RecordingReceiver first = echoingHolder("net", 1);
    RecordingReceiver second = holder("net");
    first.channel();
    assertThat(second.lease.trouble()).contains("port net is in use by mirror");
    assertThat(second.get(() -> second.open)).isEmpty();

    first.lease.leaveNote(Hex.bytes("07 08"));
    first.lease.close();
    second.channel();
    assertThat(second.lease.takeNote().map(Hex::of)).contains("07 08");
    assertThat(second.lease.takeNote()).isEmpty();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> second.lease.leaveNote(new byte[Lease.MAX_NOTE + 1]));
  }

  @Test
  void urgentTurnsGoFirstAndCostNoPlaceAndTheRestGoInOrder() throws IOException {
    connect(listen());
    List<RecordingReceiver> all = IntStream.range(0, 4).mapToObj(i -> sharedHolder("net")).toList();
    RecordingReceiver first = all.get(0);
    first.takeTurn();
    first.run(
        () -> {
          all.get(1).lease.requestTurn(false);
          all.get(2).lease.requestTurn(false);
          all.get(3).lease.requestTurn(false);
          all.get(1).lease.requestTurn(false);
          all.get(3).lease.requestTurn(true);
          first.lease.endTurn(Duration.ZERO);
        });

    for (int next : new int[] {3, 1, 2}) {
      RecordingReceiver holder = all.get(next);
      holder.awaitTurns(1);
      holder.run(() -> holder.lease.endTurn(Duration.ZERO));
    }
    all.get(3).awaitTurns(2);
  }

  @Test
  void urgentTurnsOvertakeAWaitingOneFourTimesAndNoMore() throws IOException {
    connect(listen());
    RecordingReceiver writer = sharedHolder("net");
    RecordingReceiver reader = sharedHolder("net");
    writer.takeTurn();
    writer.run(() -> reader.lease.requestTurn(false));

    for (int turns = 1; turns <= 5; turns++) {
      writer.awaitTurns(turns);
      writer.run(
          () -> {
            writer.lease.endTurn(Duration.ZERO);
            writer.lease.requestTurn(true);
          });
    }
    reader.awaitTurns(1);
  }

  @Test
  void aLateReplyReachesNobodyEvenIfTheLeaseThatAskedForQuietIsClosed() throws IOException {
    TcpTestPeer device = connect(listen());
    RecordingReceiver first = sharedHolder("net");
    RecordingReceiver second = sharedHolder("net");
    first.takeTurn();
    first.run(() -> first.lease.endTurn(Duration.ofHours(1)));
    first.lease.close();
    second.run(() -> second.lease.requestTurn(true));
    device.write("01");
    awaitStatistic("net", "bytes-received", 1);

    soon().during(A_MOMENT).until(second.turns::isEmpty);
    assertThat(first.told + second.told).isZero();
  }

  @Test
  void theNextTurnComesAfterTheQuietAndAfterAClosedChannel() throws IOException {
    int port = listen();
    TcpTestPeer device = connect(port);
    RecordingReceiver first = sharedHolder("net");
    RecordingReceiver second = sharedHolder("net");
    first.takeTurn();
    long start = System.nanoTime();
    first.run(() -> first.lease.endTurn(A_MOMENT));
    second.takeTurn();
    assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(A_MOMENT);

    device.close();
    second.awaitClosing();
    connect(port);
    assertThat(first.takeTurn()).isNotSameAs(second.turns.get(0));
  }

  @Test
  void tasksFromManyThreadsNeverOverlapAndNoneIsLost() {
    RecordingReceiver holder = holder("idle");
    int[] unguarded = new int[1];
    IntStream.range(0, 40_000).parallel().forEach(i -> holder.lease.execute(() -> unguarded[0]++));

    assertThat(holder.get(() -> unguarded[0])).isEqualTo(40_000);
  }

  @Test
  void timersRunInOrderUnlessCancelled() {
    RecordingReceiver holder = holder("idle");
    List<String> ran = new CopyOnWriteArrayList<>();
    holder.run(
        () -> {
          holder.lease.schedule(Duration.ofMillis(1), () -> ran.add("early"));
          holder.lease.schedule(Duration.ZERO, () -> ran.add("cancelled")).cancel();
          holder.lease.schedule(Duration.ofDays(365_000), () -> ran.add("never"));
          holder.lease.schedule(Duration.ofMillis(20), () -> ran.add("late"));
        });

    soon().until(() -> ran.contains("late"));
    assertThat(ran).containsExactly("early", "late");
  }

  @Test
  void closingWaitsForTheCallUnderWayAndDropsTheRest() {
    RecordingReceiver holder = holder("idle");
    CompletableFuture<Void> proceed = new CompletableFuture<>();
    AtomicInteger calls = new AtomicInteger();
    holder.lease.execute(
        () -> {
          calls.incrementAndGet();
          proceed.join();
        });
    soon().until(() -> calls.get() == 1);
    CompletableFuture<Void> closing = CompletableFuture.runAsync(holder.lease::close);
    soon().during(A_MOMENT).until(() -> !closing.isDone());
    proceed.complete(null);
    closing.join();

    holder.lease.execute(calls::incrementAndGet);
    soon().during(A_MOMENT).until(() -> calls.get() == 1);
  }

  @Test
  void aBundleThatStopsLosesTheLeasesItForgot() throws IOException {
    TcpTestPeer client = connect(listen());
    BundlePortsComponent careless = new BundlePortsComponent(kind);
    new RecordingReceiver(careless.exclusive("net", "careless"), channel -> {}).channel();
    echoingHolder("net", 1);
    careless.stop();

    assertThat(client.exchange("01")).isEqualTo("01");
  }

  @Test
  void bytesThatMakeAHolderFailAreDroppedAndTheNextAreServed() throws IOException {
    TcpTestPeer client = connect(listen());
    new RecordingReceiver(
        ports.exclusive("net", "fragile"), channel -> channel.send(channel.take(channel.peek(0))));
    client.write("09");
    awaitStatistic("net", "dropped", 1);

    assertThat(client.exchange("01")).isEqualTo("01");
  }

  @Test
  void theTraceHasEachFrameDecodedAndNoSecret() throws IOException {
    TcpTestPeer client = connect(listen());
    RecordingReceiver holder = holder("net");
    Channel channel = holder.channel();
    client.write("FF 01 02 03");
    awaitStatistic("net", "bytes-received", 4);
    holder.run(
        () -> {
          channel.drop(1, "noise");
          channel.takeSecret(3, 1);
          channel.sendSecret(Hex.bytes("0A 0B"), 1);
        });

    assertThat(client.read(2)).isEqualTo("0A 0B");
    List<TracedFrame> frames = ports.trace("net", 0);
    assertThat(frames)
        .extracting(TracedFrame::direction, TracedFrame::hex, TracedFrame::meaning)
        .containsExactly(
            tuple(Direction.DROPPED, "FF", "noise"),
            tuple(Direction.RECEIVED, "01 ** **", "request 01 00 00"),
            tuple(Direction.SENT, "0A **", "reply 0A 00"));
    assertThat(ports.trace("net", frames.get(1).sequence())).containsExactly(frames.get(2));
  }

  @Test
  void theTraceKeepsOnlyTheNewestFrames() throws IOException {
    TcpTestPeer client = connect(listen());
    echoingHolder("net", 1);
    client.flood(1000);
    client.write("77");
    client.read(1001);

    assertThat(ports.trace("net", 0)).hasSize(512).last().returns("77", TracedFrame::hex);
  }
}
