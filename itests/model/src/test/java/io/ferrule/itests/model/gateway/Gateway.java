package io.ferrule.itests.model.gateway;

import io.ferrule.api.config.Kind;
import io.ferrule.api.config.Plan;
import io.ferrule.api.port.Lease;
import io.ferrule.bacnet.ptp.BacnetPtpComponent;
import io.ferrule.bacnet.server.VirtualTimeServers;
import io.ferrule.bacnet.server.lifecycle.BacnetServer;
import io.ferrule.bacnet.server.lifecycle.ServerContext;
import io.ferrule.itests.model.sequence.ClientName;
import io.ferrule.itests.model.sequence.FieldLine;
import io.ferrule.itests.model.sequence.Point;
import io.ferrule.itests.model.sequence.Words;
import io.ferrule.modbus.master.ModbusMasterComponent;
import io.ferrule.modbus.master.link.ModbusPortStatesComponent;
import io.ferrule.modbus.slave.ModbusSlaveComponent;
import io.ferrule.points.database.PointDatabase;
import io.ferrule.ppi.PpiComponent;
import io.ferrule.ppi.slave.PpiSlaveComponent;
import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.TestBus;
import io.ferrule.testkit.TestSettings;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One gateway process, from its start until it stops or is killed. */
public final class Gateway {
  /** The bundles that have a component for each of their instances, servers first. */
  public enum Bundle {
    MODBUS_SLAVE,
    PPI_SLAVE,
    BACNET_SERVER,
    MODBUS_MASTER,
    PPI,
    BACNET_PTP;

    public static Bundle of(FieldLine line) {
      return line.modbus() ? MODBUS_MASTER : line.bacnet() ? BACNET_PTP : PPI;
    }

    public static Bundle of(ClientName client) {
      return client == ClientName.BMS
          ? BACNET_SERVER
          : client == ClientName.PANEL ? PPI_SLAVE : MODBUS_SLAVE;
    }
  }

  private static final Duration SWAP_TIME = Duration.ofMillis(50);

  private final FakePorts clock;
  private final Configuration configuration;
  private final Path data;
  private final int start;
  private final String boot;
  private final ProcessPorts ports;
  private final BacnetNetwork network;
  private final TestBus bus = new TestBus();
  private final Map<Bundle, RunningKind<?>> kinds = new EnumMap<>(Bundle.class);
  private RunningDatabase points;
  private Runnable stopBacnetServer = () -> {};

  /**
   * Creates a gateway whose ports are closed, and in which only the point database runs.
   *
   * @param start counts the starts of the gateway
   * @param boot changes with each power cut
   * @param bms takes the NPDUs that the BACnet server sends
   */
  public Gateway(
      FakePorts clock,
      Configuration configuration,
      Path data,
      int start,
      String boot,
      Consumer<byte[]> bms) {
    this.clock = clock;
    this.configuration = configuration;
    this.data = data;
    this.start = start;
    this.boot = boot;
    ports = new ProcessPorts(clock, start);
    network = new BacnetNetwork(clock, bms);
    points = new RunningDatabase(bus, ports, data, boot);
  }

  /** Gives the device's port its configured address. Its channel must be opened next. */
  public void configurePort(int device) {
    ports.leadTo(Point.deviceName(device), configuration.endpoint(device));
  }

  public FakeChannel openField(int device) {
    return ports.open(
        Point.deviceName(device),
        configuration.line(device).tcp() ? clock::outgoing : clock::serial);
  }

  public FakeChannel openServer(ClientName client) {
    boolean serial = client == ClientName.RTU || client == ClientName.PANEL;
    return ports.open(Words.of(client), serial ? clock::serial : clock::accept);
  }

  public void fromBms(byte[] npdu) {
    network.fromClient(npdu);
  }

  public void startBundles() {
    List<Bundle> driversFirst = new ArrayList<>(List.of(Bundle.values()));
    Collections.reverse(driversFirst);
    driversFirst.forEach(this::activate);
  }

  public void swap(Bundle bundle) {
    deactivate(bundle, true);
    clock.advance(SWAP_TIME);
    activate(bundle);
  }

  /** Every driver and server needs the point database, so they all restart with it. */
  public void swapPoints() {
    stopBundles(true);
    clock.advance(SWAP_TIME);
    points = new RunningDatabase(bus, ports, data, boot);
    startBundles();
  }

  /** Applies the device's configuration after an edit of its keys or table. */
  public void reconfigure(int device) {
    RunningKind<?> driver =
        Objects.requireNonNull(kinds.get(Bundle.of(configuration.line(device))));
    driver.plan(configuration.device(device));
    BlockingCall.run(clock, driver::run);
  }

  public void stop() {
    stopBundles(false);
    kill();
  }

  public void kill() {
    network.close();
    ports.kill();
  }

  private void stopBundles(boolean successor) {
    Stream.of(Bundle.values()).forEach(bundle -> deactivate(bundle, successor));
    points.stop();
  }

  private void activate(Bundle bundle) {
    PointDatabase database = points.database();
    switch (bundle) {
      case MODBUS_SLAVE -> run(bundle, new ModbusSlaveComponent(ports, database));
      case PPI_SLAVE -> run(bundle, new PpiSlaveComponent(ports, database));
      case BACNET_SERVER -> startBacnetServer(database);
      case MODBUS_MASTER ->
          run(
              bundle,
              new ModbusMasterComponent(ports, bus, database, new ModbusPortStatesComponent()));
      case PPI -> run(bundle, new PpiComponent(ports, bus, database));
      case BACNET_PTP -> run(bundle, new BacnetPtpComponent(ports, bus, database));
    }
  }

  private <P extends Plan> void run(Bundle bundle, Kind<P> kind) {
    List<TestSettings> instances =
        Stream.concat(
                IntStream.range(0, Point.DEVICES)
                    .filter(device -> Bundle.of(configuration.line(device)) == bundle)
                    .mapToObj(configuration::device),
                Stream.of(ClientName.values())
                    .filter(client -> Bundle.of(client) == bundle)
                    .map(configuration::server))
            .toList();
    if (!instances.isEmpty()) {
      RunningKind<P> running = new RunningKind<>(kind);
      instances.forEach(running::plan);
      running.run();
      kinds.put(bundle, running);
    }
  }

  private void startBacnetServer(PointDatabase database) {
    Lease loop = ports.loop();
    ServerContext context =
        new ServerContext(
            database,
            bus,
            data.resolve("bacnet-server"),
            "start " + start,
            boot,
            Clock.fixed(Instant.EPOCH, ZoneOffset.UTC));
    BacnetServer server =
        VirtualTimeServers.create(
            configuration.server(ClientName.BMS), context, ports, loop, network);
    server.start();
    stopBacnetServer =
        () -> {
          CompletableFuture<Void> stopped = server.stop();
          while (!stopped.isDone()) {
            clock.advanceMillis(5);
          }
          loop.close();
          server.close();
        };
  }

  private void deactivate(Bundle bundle, boolean successor) {
    RunningKind<?> running = kinds.remove(bundle);
    if (running != null) {
      BlockingCall.run(clock, () -> running.deactivate(successor));
    } else if (bundle == Bundle.BACNET_SERVER) {
      stopBacnetServer.run();
    }
  }
}
