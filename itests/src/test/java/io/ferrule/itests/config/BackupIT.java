package io.ferrule.itests.config;

import static io.ferrule.itests.config.SimulatedPlcSite.soon;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.RawModbus;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketTimeoutException;
import java.nio.file.Path;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class BackupIT {
  @RegisterExtension static final Gateway GATEWAY = new Gateway();

  @TempDir Path folder;

  @Test
  void aRunningGatewayIsExportedAndRunsInAHomeThatWasEmpty() throws IOException {
    int modbus = SimulatedPlcSite.configure(GATEWAY);
    int bacnet = FreePort.next();
    SimulatedPlcSite.start(
        GATEWAY.configure(
            "io.ferrule.bacnet.server-bms", "instance = 7", "bind = 127.0.0.1:" + bacnet));
    soon(() -> assertThat(nameOfView(bacnet, 1000)).endsWith("plc"));
    // It is added second, but a gateway that assigned new numbers would put it first.
    GATEWAY
        .configure(
            "io.ferrule.bacnet.ptp-chiller",
            "port = spare",
            "table = chiller.csv",
            "password = hunter2")
        .table("chiller.csv", "name,address,type", "t,AI1,float32");
    soon(() -> assertThat(nameOfView(bacnet, 2000)).endsWith("chiller"));
    String zip = folder.resolve("site.zip").toString();
    assertThat(GATEWAY.command("export", zip).succeeded().output())
        .contains("device chiller: its password is left out");
    GATEWAY.stop();
    assertThat(GATEWAY.log()).doesNotContain("hunter2");

    try (Gateway spare = new Gateway()) {
      assertThat(spare.command("import", zip).succeeded().output())
          .contains("add device plc", "password: the export was made without passwords");
      assertThat(spare.read("etc/io.ferrule.bacnet.ptp-chiller.cfg")).doesNotContain("hunter2");
      SimulatedPlcSite.start(spare);
      soon(() -> assertThat(nameOfView(bacnet, 2000)).endsWith("chiller"));
      try (RawModbus master = RawModbus.tcp(modbus)) {
        soon(() -> assertThat(master.exchange(1, "03 0000 0001")).startsWith("03 02"));
      }
      String device = folder.resolve("plc.zip").toString();
      spare.command("export", "--device", "plc", device).succeeded();
      assertThat(spare.command("import", device, "--set", "name=copy").exited(1).output())
          .contains("address collision: device copy", "nothing was changed");
      spare.command("import", device, "--set", "name=copy", "--set", "station=3").succeeded();
      assertThat(spare.command("points", "copy/set").succeeded().output()).contains("VW1000");
    }
  }

  /** The reply to a ReadProperty of a structured view's name, as text without its closing tag. */
  private static String nameOfView(int port, int instance) throws IOException {
    byte[] request =
        HexFormat.of().parseHex("810A001101040005010C0C%08X194D".formatted(29 << 22 | instance));
    try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      socket.setSoTimeout(1000);
      socket.send(new DatagramPacket(request, request.length, socket.getLocalAddress(), port));
      DatagramPacket reply = new DatagramPacket(new byte[512], 512);
      socket.receive(reply);
      return new String(reply.getData(), 0, reply.getLength() - 1, UTF_8);
    } catch (SocketTimeoutException e) {
      return "no reply";
    }
  }
}
