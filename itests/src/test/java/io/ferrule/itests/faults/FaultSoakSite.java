package io.ferrule.itests.faults;

import static io.ferrule.itests.faults.FrameFault.CUT;
import static io.ferrule.itests.faults.FrameFault.DAMAGED;
import static io.ferrule.itests.faults.FrameFault.LATE;
import static io.ferrule.itests.faults.FrameFault.LOST;
import static io.ferrule.itests.faults.FrameFault.NOISE;
import static io.ferrule.itests.faults.FrameFault.SPLIT;

import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.Program;
import io.ferrule.itests.faults.SoakConfigWriter.ServerUnderTest;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A gateway with every driver and server, its devices and its masters. */
final class FaultSoakSite implements AutoCloseable {
  static final int BAUD = 115_200;
  static final int INTERVAL_MILLIS = 200;

  private static final List<FrameFault> ALL = List.of(NOISE, DAMAGED, CUT, SPLIT, LATE, LOST);
  private static final List<FrameFault> OF_REQUESTS = List.of(NOISE, DAMAGED, CUT, SPLIT);

  final Gateway gateway;
  final SoakStatistics statistics = new SoakStatistics();
  final List<FieldLine> lines = new ArrayList<>();
  final List<FieldDevice> devices = new ArrayList<>();
  final List<SoakMaster> masters = new ArrayList<>();
  final Map<String, PortCable> cables = new LinkedHashMap<>();
  final SoakConfigWriter files;

  /** Whether faults are being injected. */
  volatile boolean injecting;

  private final WriteChecker writeChecker = new WriteChecker(statistics);
  private final WorkerThreads workers = new WorkerThreads();
  private final Random seeds;
  private final UnaryOperator<List<FrameFault>> gasFaults;

  /** {@code gasFaults} may change the list of faults for the CM4 lines. */
  FaultSoakSite(Gateway gateway, long seed, UnaryOperator<List<FrameFault>> gasFaults) {
    this.gateway = gateway;
    this.seeds = new Random(seed);
    this.gasFaults = gasFaults;
    this.files = new SoakConfigWriter(gateway, devices);
    field();
    servers();
    cables.forEach((name, cable) -> files.port(name, cable.device(), BAUD));
  }

  private void field() {
    String late = FieldLine.LATE_LIMIT.toSeconds() + "s";
    line(
        new PortCable.SerialCable(),
        injector("modbus-rtu", ALL, false),
        new ModbusDeviceProtocol(true),
        List.of(
            device("meter1", DriverUnderTest.MODBUS, 1),
            device("meter2", DriverUnderTest.MODBUS, 2)),
        "late = " + late);
    // Modbus TCP has no checksum: it counts on TCP to deliver each byte as it was sent.
    line(
        new PortCable.TcpCable(),
        injector("modbus-tcp", List.of(SPLIT, LATE, LOST), false),
        new ModbusDeviceProtocol(false),
        List.of(device("meter3", DriverUnderTest.MODBUS, 1)));
    line(
        new PortCable.SerialCable(),
        injector("ppi", ALL, true),
        new PpiDeviceProtocol(),
        List.of(device("plc", DriverUnderTest.PPI, 2)),
        "gap = 2ms");
    line(
        new PortCable.SerialCable(),
        injector("cm4-v1", gasFaults.apply(ALL), true),
        new Cm4DeviceProtocol(1),
        List.of(device("gas1", DriverUnderTest.CM4, 1), device("gas2", DriverUnderTest.CM4, 2)),
        "late.limit = " + late,
        "quiet = 50ms");
    line(
        new PortCable.SerialCable(),
        injector("cm4-v2", gasFaults.apply(ALL), true),
        new Cm4DeviceProtocol(2),
        List.of(device("gas3", DriverUnderTest.CM4, 3)),
        "version = 2",
        "late.limit = " + late,
        "quiet = 50ms");
    line(
        new PortCable.SerialCable(),
        injector("ptp", ALL, false),
        new PtpDeviceProtocol(),
        List.of(device("chiller", DriverUnderTest.BACNET, BacnetController.INSTANCE)),
        "link.ack = 300ms",
        "link.gap = 150ms",
        "link.reconnect = 300ms",
        "link.connect = 2s",
        "link.heartbeat = 1s");
  }

  private void servers() {
    for (ServerUnderTest server : ServerUnderTest.values()) {
      files.table(server, 0);
    }
    PortCable rtu = new PortCable.SerialCable();
    PortCable panel = new PortCable.SerialCable();
    cables.put("rtu", rtu);
    cables.put("panel", panel);
    int tcp = FreePort.next();
    int udp = FreePort.next();
    gateway.configure("io.ferrule.port-tcp", "device = listen://127.0.0.1:" + tcp);
    files.server(
        ServerUnderTest.RTU, "port = rtu", "demand.timeout = 700ms", "write.timeout = 700ms");
    files.server(
        ServerUnderTest.TCP, "port = tcp", "demand.timeout = 700ms", "write.timeout = 700ms");
    files.server(ServerUnderTest.PPI, "port = panel", "deadline = 700ms", "write.deadline = 700ms");
    files.server(
        ServerUnderTest.BACNET,
        "instance = 2400",
        "bind = 127.0.0.1:" + udp,
        "read.timeout = 700ms",
        "write.timeout = 700ms");
    master(injector("rtu", OF_REQUESTS, false), injector -> ModbusClient.rtu(rtu, injector));
    master(
        injector("tcp", List.of(CUT, SPLIT), false), injector -> ModbusClient.tcp(tcp, injector));
    master(injector("panel", OF_REQUESTS, true), injector -> new PpiClient(panel, injector));
    master(
        injector("bms", List.of(NOISE, CUT), false), injector -> new BacnetClient(udp, injector));
    master(injector("tcp-watcher", List.of(), false), injector -> ModbusClient.tcp(tcp, injector))
        .onlyWatching();
    master(injector("bms-watcher", List.of(), false), injector -> new BacnetClient(udp, injector))
        .onlyWatching();
  }

  private FaultInjector injector(String line, List<FrameFault> faults, boolean weakChecksum) {
    return new FaultInjector(
        line, faults, weakChecksum, seeds.nextLong(), () -> injecting, statistics);
  }

  private FieldDevice device(String name, DriverUnderTest driver, int address) {
    return new FieldDevice(name, driver, address, seeds.nextLong(), statistics, writeChecker);
  }

  private void line(
      PortCable cable,
      FaultInjector injector,
      DeviceProtocol protocol,
      List<FieldDevice> own,
      String... keys) {
    FieldLine line = new FieldLine(cable, injector, protocol, own, List.of(keys));
    lines.add(line);
    cables.put(line.name(), cable);
    devices.addAll(own);
    for (FieldDevice device : own) {
      files.device(line, device, INTERVAL_MILLIS);
      if (device.driver != DriverUnderTest.CM4) {
        files.table(device, false);
      }
    }
  }

  private SoakMaster master(
      FaultInjector injector, Function<FaultInjector, ProtocolClient> client) {
    SoakMaster master =
        new SoakMaster(client.apply(injector), injector, devices, writeChecker, statistics);
    masters.add(master);
    return master;
  }

  void start() {
    lines.forEach(line -> workers.repeat(line.name(), line::step));
    gateway.start();
    masters.forEach(master -> workers.repeat(master.name(), master::step));
    awaitWorkSince(System.nanoTime());
  }

  /** Waits until each master has read each group, and has written to each device that can be. */
  void awaitWorkSince(long time) {
    await(() -> masters.stream().flatMap(master -> master.catchUpSince(time).stream()).toList());
  }

  /** Waits until each line has had each of its sorts of fault. */
  void awaitEveryFault() {
    List<FaultInjector> injectors =
        Stream.concat(lines.stream().map(l -> l.injector), masters.stream().map(m -> m.injector))
            .toList();
    await(() -> injectors.stream().flatMap(this::faultsNotApplied).toList());
  }

  private Stream<String> faultsNotApplied(FaultInjector injector) {
    return injector.faults.stream()
        .filter(fault -> statistics.of(fault.toString(), injector.line) == 0)
        .map(fault -> fault + " on " + injector.line);
  }

  /** Waits until nothing is outstanding. */
  void await(Supplier<List<String>> outstanding) {
    long deadline = System.nanoTime() + Program.PATIENCE.toNanos();
    for (List<String> left = outstanding.get(); !left.isEmpty(); left = outstanding.get()) {
      workers.check();
      if (System.nanoTime() - deadline > 0) {
        throw new AssertionError("Gave up waiting for " + left);
      }
      WorkerThreads.pause(100);
    }
  }

  @Override
  public void close() {
    try {
      workers.finish();
    } finally {
      masters.forEach(SoakMaster::close);
      cables.values().forEach(PortCable::close);
    }
  }
}
