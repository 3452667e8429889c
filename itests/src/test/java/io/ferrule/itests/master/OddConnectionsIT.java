package io.ferrule.itests.master;

import static io.ferrule.itests.master.DeviceScripts.converter;
import static io.ferrule.itests.master.DeviceScripts.needsRest;
import static io.ferrule.itests.master.DeviceScripts.ppiFrame;
import static io.ferrule.itests.master.ScriptedTcpDevice.replying;
import static io.ferrule.itests.master.ScriptedTcpDevice.request;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.ferrule.itests.ControlSocketClient;
import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.Program;
import io.ferrule.itests.RawModbus;
import io.ferrule.itests.master.ScriptedTcpDevice.Script;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One gateway polls devices that hang up, dial in, get the header wrong or speak UDP. */
class OddConnectionsIT {
  @RegisterExtension static final Gateway GATEWAY = new Gateway();

  private static final String PATIENT = "timeout = 20s";
  private static final String HASTY = "timeout = 300ms";
  private static final int SCADA = FreePort.next();
  private static final int UDP_SLAVE = FreePort.next();
  private static final int MODEMS = FreePort.next();
  private static final int LEFT = FreePort.next();
  private static final int GREETED = FreePort.next();
  private static final Map<String, ScriptedTcpDevice> DEVICES = new HashMap<>();
  private static final Map<String, Integer> PORTS = new HashMap<>();
  private static final List<AutoCloseable> OPEN = new ArrayList<>();

  @BeforeAll
  static void start() throws IOException {
    GATEWAY.table(
        "two.csv", "name,address,type,access", "a,holding:1,uint16,rw", "b,holding:5,uint16,rw");
    hangingUp();
    hangingUpPlc();
    for (String name : List.of("silent", "silent-delayed", "rude", "rude-delayed")) {
      // Without the key, an offline device's slow retries would give it a short rest by chance.
      Duration rest = name.endsWith("delayed") ? Duration.ofMillis(1500) : Duration.ofHours(1);
      device(
          name,
          needsRest(name.startsWith("rude"), rest),
          name.endsWith("delayed") ? "connect.delay = 2s" : "");
    }
    device("single", replying(reply -> reply), "connect = as-needed", PATIENT, "interval = 500ms");
    for (String header : List.of("strict", "lenient")) {
      String[] keys = {"header = " + header, header.equals("strict") ? HASTY : PATIENT};
      device(
          "zero-" + header,
          replying(reply -> wrap(reply).putShort(0, (short) 0).array()),
          "",
          keys);
      device(
          "swapped-" + header,
          replying(
              reply ->
                  wrap(reply).putShort(0, Short.reverseBytes(wrap(reply).getShort(0))).array()),
          "",
          keys);
      device("six-" + header, replying(reply -> wrap(reply).put(5, (byte) 6).array()), "", keys);
      device(
          "converter-" + header,
          converter(),
          "",
          "header = " + header,
          HASTY,
          "retries = 0",
          "late = 5s",
          "interval = demand");
    }
    device(
        "clamps",
        replying(reply -> reply[7] == 6 ? wrap(reply).putShort(10, (short) 100).array() : reply),
        "",
        PATIENT);
    device("no6", replying(reply -> reply[7] == 6 ? new byte[0] : reply), "", "timeout = 2s");
    polled("modems", "listen://127.0.0.1:" + MODEMS, "", "timeout = 5s", "interval = 100ms");
    polled("greeted", "listen://127.0.0.1:" + GREETED, "greeting = SITE1", PATIENT);
    polled(
        "left", "listen://127.0.0.1:" + LEFT, "", "timeout = 3s", "interval = demand", "late = 0s");
    hangingUpGasMonitor();
    overUdp();
    GATEWAY.start();
  }

  @AfterAll
  static void stop() throws Exception {
    for (AutoCloseable each : OPEN) {
      each.close();
    }
  }

  @Test
  void twentyReadsAndAWriteOfEightPointsGoOnThroughHangUps() {
    soon(() -> assertThat(run("points", "hangs/p19")).containsPattern("1038 +good"));
    try (RawModbus master = RawModbus.tcp(SCADA)) {
      String values = "0001 0002 0003 0004 0005 0006 0007 0008";
      assertThat(master.exchange(1, "10 0000 0008 10" + values)).isEqualTo("10 00 00 00 08");
      assertThat(master.registers(1, 3, 0, 8)).containsExactly(1, 2, 3, 4, 5, 6, 7, 8);
    }
    assertThat(writesTo("hangs"))
        .isEqualTo(
            IntStream.range(0, 8).mapToObj(n -> "06%04x%04x".formatted(2 * n, n + 1)).toList());
    soon(() -> assertThat(status("device", "hangs")).endsWith(" ok"));
    assertThat(status("port", "hangs")).endsWith(" ok");
  }

  @Test
  void aPpiExchangeGoesOnThoughItsDeviceServerHangsUpAfterEachFrame() {
    soon(() -> assertThat(run("read", "plc/set")).containsPattern("1500 +good"));
    assertThat(run("write", "plc/set", "7")).contains("confirmed");
    assertThat(run("read", "plc/set")).containsPattern(" 7 +good");
  }

  @ParameterizedTest
  @ValueSource(strings = {"silent", "rude"})
  void aDeviceThatNeedsARestWorksWithTheKeyThatItsStatusNames(String name) {
    soon(
        () ->
            assertThat(status("device", name))
                .contains(" down ", "set connect.delay on port " + name)
                .doesNotContain("baud"));
    soon(
        () ->
            assertThat(status("port", name))
                .containsAnyOf("device silent is offline", "before any reply"));
    awaitValues(name + "-delayed", 1000);
  }

  @Test
  void asNeededLeavesTheOnlyConnectionToAnotherMasterBetweenScans() {
    awaitValues("single", 1000);
    try (RawModbus service = RawModbus.tcp(requireNonNull(PORTS.get("single")))) {
      assertThat(service.exchange(1, "06 0001 002A")).isEqualTo("06 00 01 00 2A");
    }
    soon(() -> assertThat(run("points", "single/a")).containsPattern(" 42 +good"));
  }

  @ParameterizedTest
  @CsvSource({"zero, transaction id 0", "swapped, transaction id swapped", "six, length 6"})
  void aWrongHeaderIsNamedAndLenientCopes(String name, String seen) {
    soon(
        () ->
            assertThat(status("device", name + "-strict")).contains(seen, "set header = lenient"));
    awaitValues(name + "-lenient", 1000);
    assertThat(run("write", name + "-lenient/a", "7")).contains("confirmed");
  }

  @ParameterizedTest
  @ValueSource(strings = {"converter-strict", "converter-lenient"})
  void aLateReplyWithTheNewestIdIsNotTakenForAnotherPoint(String name) {
    assertThat(run("read", name + "/a")).contains("no reply");
    String firstGood =
        await()
            .atMost(Program.PATIENCE)
            .until(() -> run("read", name + "/b"), text -> !text.contains("not good"));
    assertThat(firstGood).contains(" 1005 ");
  }

  @Test
  void theModemThatAnswersKeepsTheLineAndAChangeIsLoggedAndShown() throws IOException {
    GATEWAY.awaitLog("port modems: listen://");
    Socket first = modem(1000).dial(MODEMS, "");
    awaitValues("modems", 1000);
    OPEN.add(new Socket(InetAddress.getLoopbackAddress(), MODEMS));
    ScriptedTcpDevice other = modem(2000);
    other.dial(MODEMS, "");
    soon(
        () ->
            assertThat(run("port", "modems")).contains("is connected too").contains("clients: 3"));
    assertThat(run("write", "modems/a", "7")).contains("confirmed");
    assertThat(other.writes).isEmpty();

    first.close();
    awaitValues("modems", 2000);
    GATEWAY.awaitLog("port modems: the peer changed from 127.0.0.1:");
    assertThat(status("port", "modems")).contains(" warning ", "the peer changed", "set greeting");
  }

  @Test
  void aPeerThatComesAfterTheModemHasLeftIsReadBeforeItGetsAWrite() throws IOException {
    GATEWAY.awaitLog("port left: listen://");
    Socket first = modem(1000).dial(LEFT, "");
    soon(() -> assertThat(run("read", "left/a")).containsPattern("1001 +good"));
    assertThat(run("write", "left/a", "6")).contains("confirmed");
    first.close();
    soon(() -> assertThat(run("port", "left")).contains("clients: 0"));

    try (Socket idle = new Socket(InetAddress.getLoopbackAddress(), LEFT)) {
      soon(() -> assertThat(run("port", "left")).contains("clients: 1"));
      assertThat(run("write", "left/a", "7")).doesNotContain("confirmed", "unknown");
      assertThat(idle.getInputStream().available()).isPositive();
      while (idle.getInputStream().available() > 0) {
        assertThat(request(idle)[7]).isEqualTo((byte) 3);
      }
    }
    soon(() -> assertThat(run("port", "left")).contains("clients: 0"));

    ScriptedTcpDevice redial = modem(1000);
    redial.dial(LEFT, "");
    soon(() -> assertThat(run("write", "left/a", "8")).contains("confirmed"));
    assertThat(redial.writes).containsExactly("0600010008");
  }

  @Test
  void aGasReadingGoesOnThoughItsDeviceServerHangsUpAfterEachReply() {
    soon(() -> assertThat(run("read", "gas/point1.twa")).containsPattern("ppm +good"));
    assertThat(run("read", "gas/point4.twa")).contains("the point is disabled");
    assertThat(status("device", "gas")).endsWith(" ok");
    assertThat(status("port", "gas")).endsWith(" ok");
  }

  @Test
  void theGreetingPicksTheRightModem() throws IOException {
    GATEWAY.awaitLog("port greeted: listen://");
    modem(2000).dial(GREETED, "SITE2");
    soon(() -> assertThat(status("device", "greeted")).contains("which sent \"SITE2\""));
    modem(1000).dial(GREETED, "SITE1\r\n");
    awaitValues("greeted", 1000);
  }

  @Test
  void aWriteThatIsConfirmedWithAnotherValueShowsBoth() {
    awaitValues("clamps", 1000);
    assertThat(run("write", "clamps/a", "106")).contains("the device answered 100, not 106");
    assertThat(writesTo("clamps")).containsExactly("060001006a");
  }

  @Test
  void anIgnoredFunction6NamesTheKey() {
    awaitValues("no6", 1000);
    assertThat(run("write", "no6/a", "7"))
        .contains("set register.function = 16")
        .doesNotContain("wiring");
    soon(() -> assertThat(status("device", "no6")).contains(" warning ", "register.function = 16"));
  }

  @Test
  void pymodbusReadsAndWritesPymodbusThroughBothUdpRoles() {
    awaitValues("udp", 1000);
    GATEWAY.awaitLog("port udp-scada: udp://");
    assertThat(
            Program.run("/usr/bin/python3", script("modbus_udp_master.py"), "" + UDP_SLAVE)
                .succeeded()
                .output())
        .contains("before: [1001, 1005]", "after: [77, 1005]", "unmapped: 2");
  }

  private static void hangingUp() throws IOException {
    Script once =
        (device, socket) -> socket.getOutputStream().write(device.answer(request(socket)));
    device("hangs", once, "", PATIENT, "retries = 0", "table = twenty.csv");
    GATEWAY
        .table("twenty.csv", rows("name", 20, "p%d,holding:%d", 2))
        .table("eight.csv", rows("point", 8, "hangs/p%d,holding:%d", 1))
        .configure("io.ferrule.port-scada", "device = listen://127.0.0.1:" + SCADA)
        .configure(
            "io.ferrule.modbus.slave-scada",
            "port = scada",
            "table = eight.csv",
            "write.timeout = 20s");
  }

  private static String[] rows(String first, int count, String format, int step) {
    return Stream.concat(
            Stream.of(first + ",address,type,access"),
            IntStream.range(0, count).mapToObj(n -> format.formatted(n, step * n) + ",uint16,rw"))
        .toArray(String[]::new);
  }

  private interface FrameReader {
    byte[] read(InputStream in) throws IOException;
  }

  /** A device server in front of a simulator, which passes one frame each way. */
  private static Script relayOnce(int plant, FrameReader frames) {
    List<Socket> serialSide = new ArrayList<>();
    return (device, socket) -> {
      byte[] request = frames.read(socket.getInputStream());
      if (serialSide.isEmpty()) {
        serialSide.add(new Socket(InetAddress.getLoopbackAddress(), plant));
      }
      serialSide.get(0).getOutputStream().write(request);
      socket.getOutputStream().write(frames.read(serialSide.get(0).getInputStream()));
    };
  }

  private static byte[] cm4Packet(InputStream in) throws IOException {
    byte[] head = in.readNBytes(3);
    if (head.length < 3) {
      throw new IOException("hung up");
    }
    int length = Byte.toUnsignedInt(head[2]);
    return ByteBuffer.allocate(length).put(head).put(in.readNBytes(length - 3)).array();
  }

  private static void hangingUpGasMonitor() throws IOException {
    int room = FreePort.next();
    Script relay = relayOnce(room, OddConnectionsIT::cm4Packet);
    GATEWAY
        .configure("io.ferrule.port-room", "device = listen://127.0.0.1:" + room)
        .configure("io.ferrule.simulator.cm4-room", "port = room")
        .configure("io.ferrule.port-gas", "device = tcp://127.0.0.1:" + modem(0).listen(relay))
        .configure("io.ferrule.cm4-gas", "port = gas", "interval = demand", "retries = 0", PATIENT);
  }

  private static void hangingUpPlc() throws IOException {
    int plant = FreePort.next();
    Script relay = relayOnce(plant, in -> ppiFrame(in));
    GATEWAY
        .configure("io.ferrule.port-plant", "device = listen://127.0.0.1:" + plant)
        .configure("io.ferrule.simulator.plc-plant", "port = plant", "frozen = true")
        .configure("io.ferrule.port-plc", "device = tcp://127.0.0.1:" + modem(0).listen(relay))
        .configure(
            "io.ferrule.ppi-plc", "port = plc", "table = plc.csv", "interval = demand", PATIENT)
        .table("plc.csv", "name,address,type,access", "set,VW1000,int16,rw");
  }

  private static void overUdp() {
    int port = FreePort.next();
    Program slave =
        new Program(
            new ProcessBuilder("/usr/bin/python3", script("modbus_slave.py"), "udp", "" + port));
    OPEN.add(slave);
    slave.awaitLine("ready", 1);
    polled("udp", "udp://127.0.0.1:" + port, "", "timeout = 5s");
    GATEWAY
        .configure("io.ferrule.port-udp-scada", "device = udp://127.0.0.1:" + UDP_SLAVE)
        .configure("io.ferrule.modbus.slave-udp", "port = udp-scada", "table = udp.csv")
        .table(
            "udp.csv",
            "point,address,type,access",
            "udp/a,holding:0,uint16,rw",
            "udp/b,holding:1,uint16,r");
  }

  private static void device(String name, Script script, String portKey, String... keys)
      throws IOException {
    ScriptedTcpDevice device = modem(1000);
    int port = device.listen(script);
    DEVICES.put(name, device);
    PORTS.put(name, port);
    polled(name, "tcp://127.0.0.1:" + port, portKey, keys);
  }

  private static void polled(String name, String address, String portKey, String... keys) {
    List<String> lines = new ArrayList<>(List.of(keys));
    lines.add("port = " + name);
    if (lines.stream().noneMatch(line -> line.startsWith("table"))) {
      lines.add("table = two.csv");
    }
    GATEWAY
        .configure("io.ferrule.port-" + name, "device = " + address, portKey)
        .configure("io.ferrule.modbus.master-" + name, lines.toArray(String[]::new));
  }

  private static ScriptedTcpDevice modem(int base) {
    ScriptedTcpDevice device = new ScriptedTcpDevice(base);
    OPEN.add(device);
    return device;
  }

  private static List<String> writesTo(String device) {
    return requireNonNull(DEVICES.get(device)).writes;
  }

  private static ByteBuffer wrap(byte[] frame) {
    return ByteBuffer.wrap(frame);
  }

  private static String script(String name) {
    return Gateway.ROOT.resolve("itests/src/test/python/" + name).toString();
  }

  private static void awaitValues(String device, int base) {
    soon(
        () ->
            assertThat(run("points", device + "/"))
                .containsPattern("(?m)^" + device + "/a +" + (base + 1) + " +good")
                .containsPattern("(?m)^" + device + "/b +" + (base + 5) + " +good"));
  }

  private static String status(String role, String name) {
    return run("status")
        .lines()
        .filter(line -> line.matches(role + " +" + name + " .*"))
        .findFirst()
        .orElse("")
        .strip();
  }

  private static String run(String... command) {
    try {
      return ControlSocketClient.command(GATEWAY.home(), command).output();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void soon(ThrowingRunnable assertion) {
    await().pollDelay(Duration.ZERO).atMost(Program.PATIENCE).untilAsserted(assertion);
  }
}
