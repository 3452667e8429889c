package io.ferrule.transport.net;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.config.Status.State;
import io.ferrule.api.port.Channel;
import io.ferrule.testkit.Hex;
import io.ferrule.transport.RecordingReceiver;
import io.ferrule.transport.TcpTestPeer;
import io.ferrule.transport.TransportFixture;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

/** Which connection a turn gets, on {@code tcp://} and {@code listen://}. */
class PolledConnectionTest extends TransportFixture {
  private ServerSocket device(String... keys) throws IOException {
    ServerSocket server = closing(new ServerSocket(0, 50, InetAddress.getLoopbackAddress()));
    configure("net", "tcp://127.0.0.1:" + server.getLocalPort(), keys);
    return server;
  }

  private TcpTestPeer accept(ServerSocket server) throws IOException {
    return closing(TcpTestPeer.of(server.accept()));
  }

  /** Sends a request in a new turn, and gives the turn's channel. */
  private static Channel ask(RecordingReceiver master) {
    Channel channel = master.takeTurn();
    master.run(() -> channel.send(Hex.bytes("01")));
    return channel;
  }

  private static void answer(RecordingReceiver master, Channel channel, TcpTestPeer peer)
      throws IOException {
    assertThat(peer.read(1)).isEqualTo("01");
    peer.write("02");
    soon().until(() -> master.get(channel::available) > 0);
    master.run(() -> channel.take(channel.available()));
  }

  private static void poll(RecordingReceiver master, TcpTestPeer peer) throws IOException {
    answer(master, ask(master), peer);
    master.run(() -> master.lease.endTurn(Duration.ZERO));
  }

  private static String pollInVain(RecordingReceiver master) {
    Channel channel = ask(master);
    master.run(() -> master.lease.endTurn(Duration.ZERO));
    return channel.label();
  }

  private static String label(TcpTestPeer peer) {
    return "127.0.0.1:" + peer.socket().getLocalPort();
  }

  private TcpTestPeer dial(int port, RecordingReceiver master) throws IOException {
    TcpTestPeer peer = connect(port);
    soon().until(() -> master.open.stream().anyMatch(open -> open.label().equals(label(peer))));
    return peer;
  }

  @Test
  void oneTurnGoesOnOverANewConnectionAfterEachHangUp() throws IOException {
    RecordingReceiver master = sharedHolder("net");
    ServerSocket server = device();
    Channel channel = ask(master);
    for (int opens = 2; opens < 6; opens++) {
      try (TcpTestPeer peer = accept(server)) {
        answer(master, channel, peer);
      }
      awaitStatistic("net", "opens", opens);
      assertThat(master.get(() -> channel.readyToSend(() -> {}))).isTrue();
      master.run(() -> channel.send(Hex.bytes("01")));
    }
    assertThat(master.closings).isEmpty();
    assertThat(kind.status("net").state()).isEqualTo(State.OK);
  }

  @Test
  void aDeviceThatHangsUpAfterEachReplyIsNotAskedTwiceOnOneConnection() throws IOException {
    RecordingReceiver master = sharedHolder("net");
    ServerSocket server = device();
    try (TcpTestPeer first = accept(server)) {
      poll(master, first);
    }
    awaitStatistic("net", "opens", 2);
    Channel channel = ask(master);
    AtomicBoolean woken = new AtomicBoolean();
    try (TcpTestPeer second = accept(server)) {
      answer(master, channel, second);
      assertThat(master.get(() -> channel.readyToSend(() -> woken.set(true)))).isFalse();
    }
    soon().untilTrue(woken);
  }

  @Test
  void aRequestThatMeetsAHangUpClosesTheChannelAndIsNotSentAgain() throws IOException {
    RecordingReceiver master = sharedHolder("net");
    ServerSocket server = device();
    try (TcpTestPeer peer = accept(server)) {
      ask(master);
      peer.read(1);
    }
    assertThat(master.awaitClosing()).contains("before any reply", "set connect.delay on port net");
    awaitStatistic("net", "opens", 2);
    assertThat(statistic("net", "sent")).isEqualTo(1);
  }

  @Test
  void theDelayHoldsBackATurnAndAnExclusiveHolder() throws IOException {
    RecordingReceiver master = sharedHolder("net");
    long start = System.nanoTime();
    device("connect.delay=200ms");
    master.takeTurn();
    assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(200));

    master.lease.close();
    start = System.nanoTime();
    device("connect.delay=200ms");
    holder("net").channel();
    assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(200));
  }

  @Test
  void asNeededClosesBetweenScansAndStaysOk() throws IOException {
    RecordingReceiver master = sharedHolder("net");
    ServerSocket server = device("connect=as-needed");
    assertThat(accept(server).isHungUpOn()).isTrue();
    for (int scan = 0; scan < 2; scan++) {
      Channel channel = ask(master);
      TcpTestPeer peer = accept(server);
      answer(master, channel, peer);
      master.run(() -> master.lease.endTurn(Duration.ZERO));
      assertThat(peer.isHungUpOn()).isTrue();
    }
    assertThat(master.closings).isEmpty();
    assertThat(kind.status("net").state()).isEqualTo(State.OK);
    assertThat(statistic("net", "opens")).isEqualTo(3);
  }

  @Test
  void aDeviceThatKeepsDroppingTheConnectionGetsTheKeyNamed() throws IOException {
    RecordingReceiver master = sharedHolder("net");
    ServerSocket server = device();
    for (int drop = 0; drop < 3; drop++) {
      try (TcpTestPeer peer = accept(server)) {
        for (int reply = 0; reply < 4 - drop; reply++) {
          poll(master, peer);
        }
      }
      awaitStatistic("net", "opens", drop + 2);
    }
    assertThat(awaitState("net", State.WARNING).detail()).endsWith("set connect = as-needed");
  }

  @Test
  void theModemThatAnswersKeepsTheLineThroughTimeoutsAndAChangeIsShown() throws IOException {
    int port = listen();
    RecordingReceiver master = sharedHolder("net");
    TcpTestPeer first = dial(port, master);
    poll(master, first);
    TcpTestPeer second = dial(port, master);
    poll(master, first);
    for (int turn = 0; turn < 5; turn++) {
      assertThat(pollInVain(master)).isEqualTo(label(first));
    }
    assertThat(kind.status("net").detail()).contains(label(second) + " is connected too");

    String gone = label(first);
    first.close();
    master.awaitClosing();
    poll(master, second);
    assertThat(awaitState("net", State.WARNING).detail())
        .startsWith("the peer changed from " + gone + " to " + label(second) + "; set greeting");
    assertThat(master.lease.endpoint())
        .contains("listen://127.0.0.1:" + port + " peer " + label(second));
  }

  @Test
  void aPeerIsUnknownUntilItAnswersUnlessTheModemDialsForEveryRequest() throws IOException {
    int port = listen();
    RecordingReceiver master = sharedHolder("net");
    for (int polls : new int[] {1, 2}) {
      TcpTestPeer modem = dial(port, master);
      assertThat(unknownPeer(master)).isEmpty();
      for (int turn = 0; turn < polls; turn++) {
        poll(master, modem);
      }
      modem.close();
      master.awaitClosing();
    }
    TcpTestPeer next = dial(port, master);
    assertThat(unknownPeer(master)).contains(label(next) + " has not answered", "set greeting");
    poll(master, next);
    assertThat(unknownPeer(master)).isEmpty();
  }

  private static String unknownPeer(RecordingReceiver master) {
    master.takeTurn();
    String why = master.get(() -> master.lease.unknownPeer().orElse(""));
    master.run(() -> master.lease.endTurn(Duration.ZERO));
    return why;
  }

  @Test
  void aRedialTakesOverFromAConnectionThatHasGoneSilent() throws IOException {
    int port = listen();
    RecordingReceiver master = sharedHolder("net");
    TcpTestPeer dead = dial(port, master);
    poll(master, dead);
    TcpTestPeer redial = dial(port, master);
    assertThat(pollInVain(master)).isEqualTo(label(dead));
    assertThat(pollInVain(master)).isEqualTo(label(dead));
    poll(master, redial);
    assertThat(master.awaitClosing()).isEqualTo("replaced by " + label(redial));
    assertThat(master.lease.endpoint()).contains("listen://127.0.0.1:" + port);
  }

  @Test
  void anIdleConnectionCostsOneTurnBeforeAnyPeerHasAnswered() throws IOException {
    int port = listen();
    RecordingReceiver master = sharedHolder("net");
    TcpTestPeer modem = dial(port, master);
    TcpTestPeer idle = dial(port, master);
    assertThat(pollInVain(master)).isEqualTo(label(idle));
    poll(master, modem);
    poll(master, modem);
  }

  @Test
  void onlyTheModemWithTheGreetingBecomesAChannel() throws IOException {
    int port = listen("greeting=S1", "clients.max=1");
    RecordingReceiver master = sharedHolder("net");
    TcpTestPeer right = connect(port);
    right.write("53");
    awaitStatistic("net", "bytes-received", 1);
    assertThat(master.lease.trouble().orElseThrow()).startsWith("no modem has sent the greeting");
    right.write("31");
    poll(master, right);

    connect(port);
    TcpTestPeer wrong = connect(port);
    wrong.write("53 31 30 0D 0A");
    assertThat(wrong.isHungUpOn()).isTrue();
    assertThat(kind.status("net").detail()).contains("refused 127.0.0.1, which sent \"S10\"");
    poll(master, right);
    assertThat(master.closings).isEmpty();
  }
}
