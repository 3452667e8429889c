package io.ferrule.transport.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import io.ferrule.api.config.Status.State;
import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Channel.Medium;
import io.ferrule.testkit.Hex;
import io.ferrule.transport.RecordingReceiver;
import io.ferrule.transport.TcpTestPeer;
import io.ferrule.transport.TransportFixture;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class TcpLinkTest extends TransportFixture {
  private ServerSocket server(int port) throws IOException {
    return closing(new ServerSocket(port, 500, InetAddress.getLoopbackAddress()));
  }

  @Test
  void clientsStayAndNewOnesAreAcceptedWhileNobodyHoldsThePort() throws IOException {
    int port = listen();
    RecordingReceiver first = echoingHolder("net", 2);
    TcpTestPeer old = connect(port);
    assertThat(old.exchange("01 02")).isEqualTo("01 02");
    old.write("03");
    first.lease.close();
    TcpTestPeer fresh = connect(port);
    fresh.write("0A 0B");
    awaitStatistic("net", "bytes-received", 5);

    RecordingReceiver second = echoingHolder("net", 2);
    assertThat(fresh.read(2)).isEqualTo("0A 0B");
    old.write("04");
    assertThat(old.read(2)).isEqualTo("03 04");
    assertThat(second.channel().label()).isEqualTo("127.0.0.1:" + old.socket().getLocalPort());
    assertThat(second.channel().characterTime()).isZero();
  }

  @Test
  void inputBeyondTheCapacityWaitsInTheNetworkAndNothingIsLost() throws IOException {
    TcpTestPeer client = connect(listen());
    byte[] sent = new byte[5 * Channel.CAPACITY];
    new Random(1).nextBytes(sent);
    client.socket().getOutputStream().write(sent);
    awaitStatistic("net", "bytes-received", Channel.CAPACITY);

    echoingHolder("net", 10);
    assertThat(client.socket().getInputStream().readNBytes(sent.length)).isEqualTo(sent);
  }

  @Test
  void aClientThatReadsLateIsSlowedAndGetsEveryReply() throws IOException {
    TcpTestPeer client = connect(listen());
    new RecordingReceiver(
        ports.exclusive("net", "server"),
        channel -> {
          while (channel.available() > 0) {
            channel.send(new byte[25 * channel.take(Math.min(channel.available(), 64)).length]);
          }
        });
    CompletableFuture<Void> writing = CompletableFuture.runAsync(() -> client.flood(400_000));
    soon().during(A_MOMENT).until(() -> statistic("net", "sent") > 0);

    client.socket().getInputStream().skipNBytes(25 * 400_000);
    writing.join();
    assertThat(statistic("net", "clients")).isEqualTo(1);
  }

  @Test
  void aClientThatNeverReadsIsDroppedAndDelaysNoOther() throws IOException {
    int port = listen();
    RecordingReceiver mirror = echoingHolder("net", 1);
    connect(port);
    Channel stalled = mirror.channel();
    TcpTestPeer lively = connect(port);
    byte[] lump = new byte[100_000];
    while (mirror.closings.isEmpty()) {
      mirror.run(() -> stalled.send(lump));
      assertThat(lively.exchange("07")).isEqualTo("07");
    }

    assertThat(mirror.closings).containsExactly("the far end accepts no more data");
  }

  @Test
  void aClientThatHalfClosesGetsItsLateReplyAndThenTheEnd() throws IOException {
    TcpTestPeer client = connect(listen());
    RecordingReceiver holder = holder("net");
    client.write("01");
    client.socket().shutdownOutput();
    holder.take(1);
    TcpChannel channel = (TcpChannel) holder.channel();
    soon().until(() -> !holder.get(channel::isReading));

    holder.send("02");
    assertThat(client.read(2)).isEqualTo("02");
    assertThat(holder.awaitClosing()).isEqualTo("the far end hung up");
  }

  @Test
  void oneClientTooManyEvictsTheLongestIdle() throws IOException {
    int port = listen("clients.max=2");
    echoingHolder("net", 1);
    TcpTestPeer oldest = connect(port);
    TcpTestPeer idle = connect(port);
    idle.exchange("01");
    oldest.exchange("01");

    assertThat(connect(port).exchange("02")).isEqualTo("02");
    assertThat(idle.isHungUpOn()).isTrue();
    assertThat(oldest.exchange("03")).isEqualTo("03");
    assertThat(statistic("net", "evicted")).isEqualTo(1);
  }

  @Test
  void aSilentClientIsDisconnected() throws IOException {
    int port = listen("clients.idle=100ms");
    RecordingReceiver holder = holder("net");
    long start = System.nanoTime();

    assertThat(connect(port).isHungUpOn()).isTrue();
    assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(100));
    assertThat(holder.awaitClosing()).isEqualTo("silent for 100ms (clients.idle)");
  }

  @Test
  void newRulesKeepPermittedClientsAndTurnTheOthersAway() throws IOException {
    int port = listen();
    echoingHolder("net", 1);
    TcpTestPeer client = connect(port);
    client.exchange("01");
    configure("net", "listen://127.0.0.1:" + port, "clients.allow=127.0.0.0/8", "clients.max=1");
    assertThat(client.exchange("02")).isEqualTo("02");

    configure("net", "listen://127.0.0.1:" + port, "clients.allow=127.0.0.2");
    assertThat(client.isHungUpOn()).isTrue();
    assertThat(connect(port).isHungUpOn()).isTrue();
    assertThat(kind.status("net").detail()).contains("refused 127.0.0.1");
    assertThat(kind.status("net").figures())
        .containsAllEntriesOf(Map.of("refused", 1L, "opens", 1L));
  }

  @Test
  void anAddressThatIsTakenIsNamedAndBoundOnceFree() throws IOException {
    ServerSocket other = server(0);
    configure("net", "listen://127.0.0.1:" + other.getLocalPort());
    assertThat(awaitState("net", State.DOWN).detail())
        .contains("already in use", "another program");

    other.close();
    awaitState("net", State.OK);
  }

  @Test
  void twoPortsExchangeTheirAddresses() throws IOException {
    int one = listen();
    int two = freePort();
    configure("other", "listen://127.0.0.1:" + two);
    awaitState("other", State.OK);

    plan("net", "listen://127.0.0.1:" + two);
    configure("other", "listen://127.0.0.1:" + one);
    awaitStatistic("net", "opens", 2);
    awaitStatistic("other", "opens", 2);
    echoingHolder("net", 1);
    assertThat(connect(two).exchange("01")).isEqualTo("01");
  }

  @Test
  void anOutgoingConnectionIsMadeWhenItsServerAppearsAndAgainAfterEachEnd() throws IOException {
    int port = freePort();
    configure("out", "tcp://localhost:" + port, "baud=10000");
    RecordingReceiver mirror = echoingHolder("out", 1);
    assertThat(awaitState("out", State.DOWN).detail())
        .startsWith("cannot connect to tcp://localhost");

    ServerSocket server = server(port);
    try (TcpTestPeer peer = TcpTestPeer.of(server.accept())) {
      assertThat(peer.exchange("01")).isEqualTo("01");
      assertThat(mirror.channel().medium()).isEqualTo(Medium.OUTGOING);
      assertThat(mirror.channel().characterTime()).isEqualTo(1_000_000);
    }
    try (TcpTestPeer peer = TcpTestPeer.of(server.accept())) {
      peer.exchange("02");
      Channel channel = mirror.channel();
      mirror.run(
          () -> {
            channel.send(Hex.bytes("FF"));
            channel.close("no reply");
          });
      assertThat(peer.read(2)).isEqualTo("FF");
    }
    assertThat(closing(TcpTestPeer.of(server.accept())).exchange("03")).isEqualTo("03");
    assertThat(mirror.closings).containsExactly("the far end hung up", "no reply");
  }

  @Test
  void bothEndsWorkOverIpv6() throws IOException {
    int port = 0;
    try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getByName("::1"))) {
      port = probe.getLocalPort();
    } catch (IOException e) {
      abort("this machine has no IPv6 loopback");
    }
    plan("net", "listen://[::1]:" + port, "clients.allow=::1/128");
    configure("out", "tcp://[::1]:" + port);
    RecordingReceiver server = echoingHolder("net", 2);
    RecordingReceiver client = holder("out");
    client.send("01 02");

    assertThat(client.take(2)).isEqualTo("01 02");
    assertThat(server.channel().label()).startsWith("[::1]:");
  }

  @Test
  void hundredsOfConnectionsShareTwoThreadsThatEndWithTheBundle() throws IOException {
    ServerSocket server = server(0);
    for (int i = 0; i < 200; i++) {
      plan("out" + i, "tcp://127.0.0.1:" + server.getLocalPort());
      echoingHolder("out" + i, 1);
    }
    kind.run(plans);
    Socket last = null;
    for (int i = 0; i < 200; i++) {
      last = closing(server.accept());
      assertThat(TcpTestPeer.of(last).exchange("01")).isEqualTo("01");
    }
    assertThat(ourThreads()).isEqualTo(2);

    kind.stop();
    assertThat(ourThreads()).isZero();
    assertThat(TcpTestPeer.of(last).isHungUpOn()).isTrue();
  }

  private static long ourThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("ferrule-port-"))
        .count();
  }
}
