package io.ferrule.bacnet.server.mstp;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.network.Npdu;
import io.ferrule.bacnet.server.link.DataLink;
import io.ferrule.bacnet.server.link.ReceivedNpdu;
import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.TestSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A node on a line that the test plays, on virtual time. */
final class MstpNodeRig implements DataLink.LinkListener {
  final FakePorts ports = new FakePorts();
  final List<ReceivedNpdu> arrivals = new ArrayList<>();
  FakeChannel line = ports.serial("bus");
  DataLink link;
  int ups;
  Consumer<ReceivedNpdu> server = arrival -> {};
  private final String[] keys;

  MstpNodeRig(String... keys) {
    this.keys = keys;
    open();
  }

  static Npdu npdu(String hex) {
    try {
      return Npdu.decode(Octets.of(Hex.bytes(hex)));
    } catch (Malformed malformed) {
      throw new AssertionError(malformed);
    }
  }

  void open() {
    TestSettings settings =
        new TestSettings(
            "server", Stream.concat(Stream.of("port=bus"), Stream.of(keys)).toArray(String[]::new));
    link = new MstpPlan(MstpSettings.read(settings)).open("server", ports);
    assertThat(settings.problems()).isEmpty();
    link.start(this);
  }

  /** Closes the link, and repeats the step for as long as the node takes to leave. */
  void close(Runnable step) {
    AtomicBoolean gone = new AtomicBoolean();
    ((MstpLink) link).leave(() -> gone.set(true));
    ports.advanceMillis(0);
    while (!gone.get()) {
      step.run();
    }
    link.close();
  }

  void close() {
    close(() -> ports.advanceMillis(1));
  }

  /** Closes the link, which waits for the token; gives what the node sends until it has left. */
  List<String> closeOnHearing(String hex) {
    List<String> sent = new ArrayList<>();
    close(() -> sent.addAll(says(hex)));
    return sent;
  }

  /** Feeds bytes once the line is free, and gives what the node sends in the next 15 ms. */
  List<String> says(String hex) {
    ports.advance(Duration.ofNanos(Math.max(0, line.idleAt() - ports.now())));
    line.feed(hex);
    return waits(15);
  }

  List<String> waits(long millis) {
    ports.advanceMillis(millis);
    return line.sent();
  }

  String status() {
    return (link.status().state() + " " + link.status().detail()).strip();
  }

  @Override
  public void up() {
    ups++;
  }

  @Override
  public void received(ReceivedNpdu arrival) {
    arrivals.add(arrival);
    server.accept(arrival);
  }
}
