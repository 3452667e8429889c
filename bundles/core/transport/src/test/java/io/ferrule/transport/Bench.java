package io.ferrule.transport;

import static org.awaitility.Awaitility.await;

import io.ferrule.api.config.Status;
import io.ferrule.api.config.Status.State;
import io.ferrule.testkit.Pty;
import io.ferrule.testkit.TestSettings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;

/** A transport as the framework would activate it, and the cleaning up after a test. */
@Timeout(60)
abstract class Bench {
  static final Duration A_MOMENT = Duration.ofMillis(60);
  static final Path NATIVE = Path.of("target/native");

  final PortKind kind = new PortKind(NATIVE);
  final BundlePorts ports = new BundlePorts(kind);
  final Map<String, PortPlan> plans = new HashMap<>();
  private final Deque<AutoCloseable> opened = new ArrayDeque<>();

  @AfterEach
  void cleanUp() throws Exception {
    ports.stop();
    kind.stop();
    for (AutoCloseable each : opened) {
      each.close();
    }
  }

  static ConditionFactory soon() {
    return await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(3))
        .atMost(Duration.ofSeconds(30));
  }

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  <T extends AutoCloseable> T closing(T resource) {
    opened.push(resource);
    return resource;
  }

  void plan(String name, Object device, String... keys) {
    String[] all =
        Stream.concat(Stream.of("device=" + device), Stream.of(keys)).toArray(String[]::new);
    plans.put(name, new TestSettings(name, all).planWith(kind));
  }

  void configure(String name, Object device, String... keys) {
    plan(name, device, keys);
    kind.run(Map.copyOf(plans));
  }

  /** Opens the port {@code line} on a new pty. */
  Pty line(String... keys) {
    Pty pty = closing(new Pty());
    configure("line", pty.path(), keys);
    awaitFigure("line", "opens", 1);
    return pty;
  }

  /** Opens the port {@code net}, and gives its TCP port. */
  int listen(String... keys) throws IOException {
    int port = freePort();
    configure("net", "listen://127.0.0.1:" + port, keys);
    awaitState("net", State.OK);
    return port;
  }

  Peer connect(int port) throws IOException {
    return closing(Peer.connect(port));
  }

  Status awaitState(String name, State state) {
    return soon().until(() -> kind.status(name), status -> status.state() == state);
  }

  void awaitFigure(String name, String figure, long value) {
    soon().until(() -> figure(name, figure), found -> found == value);
  }

  long figure(String name, String figure) {
    return kind.status(name).figures().get(figure);
  }

  /** An exclusive holder that sends back each frame of this size. */
  Holder mirror(String port, int size) {
    return new Holder(
        ports.exclusive(port, "mirror"),
        channel -> {
          while (channel.available() >= size) {
            channel.send(channel.take(size));
          }
        });
  }

  /** An exclusive holder that takes nothing by itself. */
  Holder holder(String port) {
    return new Holder(ports.exclusive(port, "holder"), channel -> {});
  }

  Holder sharer(String port) {
    return new Holder(ports.shared(port, "sharer"), channel -> {});
  }
}
