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

/** Base class of tests that need a running transport. It closes everything after each test. */
@Timeout(60)
public abstract class TransportFixture {
  public static final Duration A_MOMENT = Duration.ofMillis(60);
  public static final Path NATIVE = Path.of("target/native");

  public final PortComponent kind = new PortComponent(NATIVE);
  public final BundlePortsComponent ports = new BundlePortsComponent(kind);
  public final Map<String, PortPlan> plans = new HashMap<>();
  private final Deque<AutoCloseable> opened = new ArrayDeque<>();

  @AfterEach
  void cleanUp() throws Exception {
    ports.stop();
    kind.stop();
    for (AutoCloseable each : opened) {
      each.close();
    }
  }

  public static ConditionFactory soon() {
    return await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(3))
        .atMost(Duration.ofSeconds(30));
  }

  public static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  public <T extends AutoCloseable> T closing(T resource) {
    opened.push(resource);
    return resource;
  }

  public void plan(String name, Object device, String... keys) {
    String[] all =
        Stream.concat(Stream.of("device=" + device), Stream.of(keys)).toArray(String[]::new);
    plans.put(name, new TestSettings(name, all).planWith(kind));
  }

  public void configure(String name, Object device, String... keys) {
    plan(name, device, keys);
    kind.run(Map.copyOf(plans));
  }

  /** Opens the port {@code line} on a new pty. */
  public Pty line(String... keys) {
    Pty pty = closing(new Pty());
    configure("line", pty.path(), keys);
    awaitStatistic("line", "opens", 1);
    return pty;
  }

  /** Opens the port {@code net}, and gives its TCP port. */
  public int listen(String... keys) throws IOException {
    int port = freePort();
    configure("net", "listen://127.0.0.1:" + port, keys);
    awaitState("net", State.OK);
    return port;
  }

  public TcpTestPeer connect(int port) throws IOException {
    return closing(TcpTestPeer.connect(port));
  }

  public Status awaitState(String name, State state) {
    return soon().until(() -> kind.status(name), status -> status.state() == state);
  }

  public void awaitStatistic(String name, String statistic, long value) {
    soon().until(() -> statistic(name, statistic), found -> found == value);
  }

  public long statistic(String name, String statistic) {
    return kind.status(name).figures().get(statistic);
  }

  /** An exclusive holder that sends back each frame of this size. */
  public RecordingReceiver echoingHolder(String port, int size) {
    return new RecordingReceiver(
        ports.exclusive(port, "mirror"),
        channel -> {
          while (channel.available() >= size) {
            channel.send(channel.take(size));
          }
        });
  }

  /** An exclusive holder that takes nothing by itself. */
  public RecordingReceiver holder(String port) {
    return new RecordingReceiver(ports.exclusive(port, "holder"), channel -> {});
  }

  public RecordingReceiver sharedHolder(String port) {
    return new RecordingReceiver(ports.shared(port, "sharer"), channel -> {});
  }
}
