package io.ferrule.itests.swap;

import static io.ferrule.itests.swap.SwapSettings.longTimeout;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.itests.FreePort;
import io.ferrule.testkit.Hex;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** The bundles that are swapped under load. To add one, add a line to the list and its set-up. */
final class SwappedBundles {

  /** A bundle, by its folder's name, and the set-up that puts it under load. */
  record SwappedBundle(String bundle, Consumer<SwapSite> setUp) {}

  static final List<SwappedBundle> ALL =
      List.of(
          new SwappedBundle("bacnet-ptp", SwappedBundles::chiller),
          new SwappedBundle("cm4", SwappedBundles::gasMonitors),
          new SwappedBundle("ppi", SwappedBundles::plc),
          new SwappedBundle("modbus-master", SwappedBundles::meter),
          new SwappedBundle("modbus-bridge", SwappedBundles::serviceTools),
          new SwappedBundle("bacnet-server", SwappedBundles::buildingSystem),
          new SwappedBundle("ppi-slave", SwappedBundles::panel),
          new SwappedBundle("modbus-slave", site -> {}));

  private SwappedBundles() {}

  private static void chiller(SwapSite site) {
    site.cable("chiller");
    site.field.configure("io.ferrule.simulator.chiller-plant", "port = chiller", "frozen = true");
    site.gateway
        .table(
            "chiller.csv",
            "name,address,type,access",
            "supply,AI1,float32,r",
            "return,AI2,float32,r",
            "limit,AO2,float32,rw")
        .configure(
            "io.ferrule.bacnet.ptp-chiller",
            "port = chiller",
            "table = chiller.csv",
            longTimeout("timeout"));
    site.serve(
        1,
        "chiller/supply,holding:0,float32,r",
        "chiller/return,holding:2,float32,r",
        "chiller/limit,holding:10,float32,rw");
    site.ask(new ConstantRead(1, "03 0000 0004", "03 08 3F C0 00 00 40 20 00 00"));
    site.ask(
        new UniqueWrites(
            1,
            10,
            serial -> Float.floatToIntBits(serial / 65_536f),
            () ->
                site.fieldLog("plant took analog-output\\W2 = (\\S+)")
                    .map(logged -> Float.floatToIntBits(Float.parseFloat(logged)))));
  }

  /** One monitor is polled; the other is read on demand for each query. */
  private static void gasMonitors(SwapSite site) {
    site.cable("gas");
    site.field.configure(
        "io.ferrule.simulator.cm4-monitors", "port = gas", "addresses = 1,2", "frozen = true");
    site.gateway
        .configure("io.ferrule.cm4-polled", "port = gas", "interval = 2s", longTimeout("timeout"))
        .configure(
            "io.ferrule.cm4-asked",
            "port = gas",
            "address = 2",
            "interval = demand",
            "max.age = 1ms",
            "retries = 0",
            longTimeout("timeout"));
    site.serve(
        2,
        "polled/point1.concentration,input:0,float32,r",
        "asked/raw.point2.latest,input:2,uint16,r");
    site.ask(new ConstantRead(2, "04 0000 0002", "04 04 42 70 00 00"));
    site.ask(new ConstantRead(2, "04 0002 0001", "04 02 02 58"));
  }

  private static void plc(SwapSite site) {
    site.cable("plc");
    site.field.configure("io.ferrule.simulator.plc-cpu", "port = plc", "frozen = true");
    site.gateway
        .table(
            "plc.csv",
            "name,address,type,access,count",
            "word,VW0,uint16,r,3",
            "order,VD100,uint32,rw,")
        .configure(
            "io.ferrule.ppi-plc",
            "port = plc",
            "table = plc.csv",
            "interval = demand",
            "max.age = 1ms",
            "retries = 0",
            longTimeout("timeout"),
            longTimeout("answer.timeout"));
    site.serve(
        3,
        "plc/word[0],holding:0,uint16,r",
        "plc/word[1],holding:1,uint16,r",
        "plc/word[2],holding:2,uint16,r",
        "plc/order,holding:10,uint32,rw");
    site.ask(new ConstantRead(3, "03 0000 0003", "03 06 03 E8 03 E9 03 EA"));
    site.ask(
        new UniqueWrites(
            3,
            10,
            serial -> serial,
            () ->
                site.fieldLog("cpu: took write .* = (.+)")
                    .map(logged -> Integer.parseUnsignedInt(logged.replace(" ", ""), 16))));
  }

  private static void meter(SwapSite site) {
    ScriptedRtuMeter meter = new ScriptedRtuMeter(site.line("meter"));
    site.gateway
        .table(
            "meter.csv",
            "name,address,type,access",
            "energy,input:0,uint32,r",
            "limit,holding:10,uint32,w")
        .configure(
            "io.ferrule.modbus.master-meter",
            "port = meter",
            "table = meter.csv",
            "interval = demand",
            "max.age = 1ms",
            "retries = 0",
            longTimeout("timeout"));
    site.serve(4, "meter/energy,input:0,uint32,r", "meter/limit,holding:10,uint32,w");
    site.ask(new ConstantRead(4, "04 0000 0002", "04 04 12 34 56 78"));
    site.ask(
        new UniqueWrites(4, 10, serial -> serial, () -> meter.taken().filter(bits -> bits > 0)));
    site.askBridge(new ConstantRead(1, "04 0000 0002", "04 04 12 34 56 78"));
    site.askBridge(
        new UniqueWrites(1, 10, serial -> -serial, () -> meter.taken().filter(bits -> bits <= 0)));
  }

  /** It shares the meter's line with the driver. Its masters write the negative values. */
  private static void serviceTools(SwapSite site) {
    site.gateway
        .configure("io.ferrule.port-tools", "device = listen://127.0.0.1:" + site.bridgePort)
        .configure(
            "io.ferrule.modbus.bridge-tools",
            "port = tools",
            "line = meter",
            "read.only = false",
            longTimeout("timeout"),
            longTimeout("queue.timeout"));
  }

  /** It is asked after each swap. BacnetIpIT asks it throughout one. */
  private static void buildingSystem(SwapSite site) {
    int port = FreePort.next();
    site.gateway.configure(
        "io.ferrule.bacnet.server-building", "instance = 7", "bind = 127.0.0.1:" + port);
    site.afterEachUpdate(
        () -> {
          byte[] readIdentifier = Hex.bytes("81 0A 00 11 01 04 00 05 01 0C 0C 02 00 00 07 19 4B");
          InetAddress loopback = InetAddress.getLoopbackAddress();
          try (DatagramSocket socket = new DatagramSocket(0, loopback)) {
            socket.setSoTimeout(500);
            socket.send(new DatagramPacket(readIdentifier, readIdentifier.length, loopback, port));
            DatagramPacket reply = new DatagramPacket(new byte[64], 64);
            socket.receive(reply);
            assertThat(Hex.of(Arrays.copyOf(reply.getData(), reply.getLength())))
                .endsWith("19 4B 3E C4 02 00 00 07 3F");
          }
        });
  }

  /** The field's side is the PPI master here, and asks once for each Modbus query that it gets. */
  private static void panel(SwapSite site) {
    site.cable("panel");
    site.gateway
        .table("panel.csv", "point,address,type", "chiller/return,VD0,float32")
        .configure(
            "io.ferrule.ppi.slave-panel",
            "port = panel",
            "table = panel.csv",
            "fresh = " + SwapSettings.TIMEOUT.toSeconds() + "s");
    site.field
        .table("panel.csv", "name,address,type", "shown,VD0,float32")
        .configure(
            "io.ferrule.ppi-panel",
            "port = panel",
            "table = panel.csv",
            "interval = demand",
            "max.age = 1ms",
            "retries = 0",
            "offline.interval = 200ms",
            "timeout = " + SwapSettings.TIMEOUT.toSeconds() + "s",
            longTimeout("answer.timeout"));
    site.serveInField(1, "panel/shown,holding:0,float32,r");
    site.askInField(new ConstantRead(1, "03 0000 0002", "03 04 40 20 00 00"));
  }
}
