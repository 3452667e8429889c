package io.ferrule.itests.swap;

import static io.ferrule.itests.swap.SwapSettings.longTimeout;
import static org.awaitility.Awaitility.await;

import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.RawModbus;
import io.ferrule.testkit.NullModem;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.awaitility.core.ThrowingRunnable;

/** A gateway with its masters, and serial cables to a second process that plays the field. */
final class SwapSite implements AutoCloseable {
  final Gateway gateway;
  final Gateway field;

  final int bridgePort = FreePort.next();
  private final int tcpPort = FreePort.next();
  private final int fieldPort = FreePort.next();
  private final List<NullModem> cables = new ArrayList<>();
  private final List<LoadRequest> requests = new ArrayList<>();
  private final List<LoadRequest> fieldRequests = new ArrayList<>();
  private final List<LoadRequest> bridgeRequests = new ArrayList<>();
  private final List<ThrowingRunnable> checks = new ArrayList<>();
  private final RawModbus rtu;

  SwapSite(Gateway gateway, Gateway field) throws IOException {
    this.gateway = gateway;
    this.field = field;
    gateway.configure("io.ferrule.port-tcp", "device = listen://127.0.0.1:" + tcpPort);
    field.configure("io.ferrule.port-tcp", "device = listen://127.0.0.1:" + fieldPort);
    String line = line("rtu", "baud = 9600");
    rtu = RawModbus.rtu(new FileInputStream(line), new FileOutputStream(line));
  }

  /** Joins the gateway and the field, with a port of this name in both. */
  void cable(String port) {
    field.configure("io.ferrule.port-" + port, "device = " + line(port), SwapSettings.FIELD_BAUD);
  }

  /** Gives the gateway a serial port, and returns the device at the far end of its cable. */
  String line(String port) {
    return line(port, SwapSettings.FIELD_BAUD);
  }

  private String line(String port, String baud) {
    NullModem cable = new NullModem();
    cables.add(cable);
    gateway.configure("io.ferrule.port-" + port, "device = " + cable.a(), baud);
    return cable.b().toString();
  }

  /** Offers rows of {@code point,address,type,access} as a unit, over RTU and TCP. */
  void serve(int unit, String... rows) {
    serve(gateway, "tcp", unit, rows);
    serve(gateway, "rtu", unit, rows);
  }

  /** For a server other than Modbus: offers what the field's side reads from it. */
  void serveInField(int unit, String... rows) {
    serve(field, "tcp", unit, rows);
  }

  private static void serve(Gateway where, String port, int unit, String... rows) {
    where
        .table("unit" + unit + ".csv", "point,address,type,access", String.join("\n", rows))
        .configure(
            "io.ferrule.modbus.slave-" + port + unit,
            "port = " + port,
            "unit = " + unit,
            "table = unit" + unit + ".csv",
            longTimeout("request.expiry"),
            longTimeout("demand.timeout"),
            longTimeout("write.timeout"));
  }

  /** Gives a request a TCP master of its own, and a turn with the RTU master. */
  void ask(LoadRequest request) {
    requests.add(request);
  }

  void askBridge(LoadRequest request) {
    bridgeRequests.add(request);
  }

  void askInField(LoadRequest request) {
    fieldRequests.add(request);
  }

  /** Something that must come true again after each update. */
  void afterEachUpdate(ThrowingRunnable check) {
    checks.add(check);
  }

  void awaitChecks() {
    for (ThrowingRunnable check : checks) {
      await()
          .pollDelay(Duration.ZERO)
          .atMost(SwapSettings.RECOVERY)
          .ignoreExceptions()
          .untilAsserted(check);
    }
  }

  /** Group 1 of each match in the field's log. */
  Stream<String> fieldLog(String regex) {
    return Pattern.compile(regex).matcher(field.log()).results().map(match -> match.group(1));
  }

  /** Shortens the timeouts. An outage loses frames, and long timeouts would only slow the test. */
  void useShortTimeouts() throws IOException {
    for (Gateway each : List.of(gateway, field)) {
      try (DirectoryStream<Path> files =
          Files.newDirectoryStream(each.home().resolve("etc"), "*.cfg")) {
        for (Path file : files) {
          String text = Files.readString(file);
          if (text.contains(SwapSettings.LONG)) {
            each.write("etc/" + file.getFileName(), text.replace(SwapSettings.LONG, " = 1s"));
          }
        }
      }
    }
  }

  /** The gateway's ends of the cables. */
  List<Path> serialPorts() {
    return cables.stream().map(NullModem::a).toList();
  }

  List<UniqueWrites> writes() {
    return Stream.concat(requests.stream(), bridgeRequests.stream())
        .filter(UniqueWrites.class::isInstance)
        .map(UniqueWrites.class::cast)
        .toList();
  }

  /** A load that expects every answer. */
  MasterLoad load() {
    return load(SwapSettings.TIMEOUT, requests);
  }

  /**
   * A load that expects an outage. RTU does not write, because a late reply could be mistaken for
   * the next one.
   */
  MasterLoad loadForOutage() {
    return load(
        Duration.ofSeconds(1), requests.stream().filter(ConstantRead.class::isInstance).toList());
  }

  private MasterLoad load(Duration timeout, List<LoadRequest> overRtu) {
    List<LoadMaster> masters = new ArrayList<>();
    masters.add(new LoadMaster("RTU", () -> rtu.timeout(timeout), true, overRtu));
    requests.forEach(request -> masters.add(overTcp("TCP", tcpPort, timeout, request)));
    fieldRequests.forEach(request -> masters.add(overTcp("field", fieldPort, timeout, request)));
    bridgeRequests.forEach(request -> masters.add(overTcp("bridge", bridgePort, timeout, request)));
    return new MasterLoad(masters);
  }

  private static LoadMaster overTcp(String name, int port, Duration timeout, LoadRequest request) {
    Supplier<RawModbus> connector = () -> RawModbus.tcp(port).timeout(timeout);
    return new LoadMaster(name, connector, false, List.of(request));
  }

  @Override
  public void close() {
    rtu.close();
    cables.forEach(NullModem::close);
  }
}
