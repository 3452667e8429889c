package io.ferrule.runtime.control;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ferrule.runtime.host.GatewayHome;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ControlServerTest {

  @Test
  void aGatewayThatTakesNoCommandsSaysWhy(@TempDir Path root) throws IOException {
    GatewayHome home = new GatewayHome(root);
    try (ControlServer server = new ControlServer(home)) {
      server.listen();
      assertThat(refusal(home, "update")).contains(root + " is still starting");
      assertThat(refusal(home, "write")).contains(root + " is still starting");

      server.stopping();
      assertThat(refusal(home, "update")).contains(root + " is stopping");
    }
    assertThatThrownBy(() -> ControlClient.call(home, new ControlRequest("update", List.of())))
        .hasMessage("no gateway is running in " + root);
  }

  private static String refusal(GatewayHome home, String command) throws IOException {
    try (ControlConnection connection = new ControlConnection(ControlSocket.connect(home))) {
      connection.send(ControlConnection.REQUEST, new ControlRequest(command, List.of()).encode());
      connection.send(ControlConnection.ATTACHMENT, new byte[1 << 20]);
      String message = new String(connection.receive(ControlConnection.ERR), UTF_8);
      assertThat(connection.receive(ControlConnection.EXIT)).containsExactly(1);
      return message;
    }
  }
}
