package io.ferrule.runtime.control;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ferrule.runtime.framework.BundleStore;
import io.ferrule.runtime.framework.FelixContainer;
import io.ferrule.runtime.framework.HomeUpdateStore;
import io.ferrule.runtime.host.GatewayHome;
import io.ferrule.runtime.host.Installation;
import io.ferrule.updater.swap.BundleUpdater;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;

class ControlServerTest {
  @TempDir Path root;

  @Test
  void aCommandWaitsForTheStartUnlessItsClientLeaves() throws Exception {
    GatewayHome home = new GatewayHome(root);
    FelixContainer container =
        new FelixContainer(Map.of(Constants.FRAMEWORK_STORAGE, root.resolve("felix").toString()));
    RecordingCommand write = new RecordingCommand(new CopyOnWriteArrayList<>());
    container
        .running()
        .context()
        .registerService(
            ToolProvider.class,
            write,
            FrameworkUtil.asDictionary(Map.of("ferrule.command", "write")));
    BundleStore store = new BundleStore(new Installation(root), home, warning -> {});
    try (ControlServer server = new ControlServer(home);
        BundleUpdater updater =
            new BundleUpdater(container.running(), new HomeUpdateStore(home, store), root)) {
      server.listen();
      try (ControlConnection impatient = send(home, "write", "abandoned")) {
        assertThat(error(impatient)).contains("waiting for the gateway in " + root + " to start");
      }
      try (ControlConnection patient = send(home, "write", "wanted")) {
        assertThat(error(patient)).contains("waiting for the gateway");
        assertThat(write.calls()).isEmpty();

        server.started(container, updater);
        assertThat(patient.receive(ControlConnection.EXIT)).containsExactly(0);
      }
      assertThat(write.calls()).containsExactly("wanted");
    } finally {
      container.shutDown();
    }
  }

  @Test
  void aGatewayThatTakesNoCommandsSaysWhy() throws IOException {
    GatewayHome home = new GatewayHome(root);
    try (ControlServer server = new ControlServer(home)) {
      server.listen();
      server.stopping();
      try (ControlConnection connection = send(home, "update", "x.jar")) {
        assertThat(error(connection)).contains(root + " is stopping");
        assertThat(connection.receive(ControlConnection.EXIT)).containsExactly(1);
      }
    }
    assertThatThrownBy(() -> ControlClient.call(home, new ControlRequest("update", List.of())))
        .hasMessage("no gateway is running in " + root);
  }

  private static ControlConnection send(GatewayHome home, String command, String argument)
      throws IOException {
    ControlConnection connection = new ControlConnection(ControlSocket.connect(home));
    connection.send(
        ControlConnection.REQUEST, new ControlRequest(command, List.of(argument)).encode());
    connection.send(ControlConnection.ATTACHMENT, new byte[1 << 20]);
    return connection;
  }

  private static String error(ControlConnection connection) throws IOException {
    return new String(connection.receive(ControlConnection.ERR), UTF_8);
  }

  private record RecordingCommand(List<String> calls) implements ToolProvider {
    @Override
    public String name() {
      return "write";
    }

    @Override
    public int run(PrintWriter out, PrintWriter err, String... args) {
      calls.addAll(List.of(args));
      return 0;
    }
  }
}
