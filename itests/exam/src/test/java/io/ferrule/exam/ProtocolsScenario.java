package io.ferrule.exam;

import static io.ferrule.exam.ProtocolsSite.BACNET_PORT;
import static io.ferrule.exam.ProtocolsSite.BRIDGE_PORT;
import static io.ferrule.exam.ProtocolsSite.PANEL_PORT;
import static io.ferrule.exam.ProtocolsSite.SLAVE_PORT;
import static io.ferrule.exam.Waiting.PATIENCE;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import io.ferrule.exam.ChillerScenario.Updater;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.service.cm.ConfigurationAdmin;

/**
 * Every driver and server, the same in each container: configured through Config Admin, seen on
 * EventAdmin, and updated while a client of each server keeps asking.
 */
final class ProtocolsScenario {
  private static final Duration SHORT = Duration.ofSeconds(2);

  /** One fixed value of each device: 0.95, 60.0, 1001 and 1.5. */
  private static final String SLAVE_READ = "03 0000 0007";

  private static final String SLAVE_REPLY = "030E" + "3F733333" + "42700000" + "03E9" + "3FC00000";
  private static final String PANEL_REPLY = "0401FF04001003E9";
  private static final String BRIDGE_READ = "04 0006 0002";
  private static final String BRIDGE_REPLY = "040433333F73";
  private static final String BACNET_READ = "0C 0C00000001 1955";
  private static final String BACNET_REPLY = "300C0C0000000119553E443FC000003F";

  /** The slave's registers for the meter, the PLC and the chiller. A CM4 takes no value. */
  private static final List<Integer> WRITTEN = List.of(20, 21, 22);

  private final BundleContext context;
  private final Updater updater;
  private int limit = 900;

  /** A write of the meter's limit through one server, and the check of its reply. */
  private interface LimitWrite {
    void send(int value) throws Exception;
  }

  ProtocolsScenario(BundleContext context, Updater updater) {
    this.context = context;
    this.updater = updater;
  }

  void run(ConfigurationAdmin admin, Path etc) throws Exception {
    try (ProtocolsSite site = new ProtocolsSite(admin, etc)) {
      site.addDevices();
      site.addServers();
      awaitServers();
      try (ModbusTcpClient reader = new ModbusTcpClient(SLAVE_PORT, 1, PATIENCE);
          ModbusTcpClient writer = new ModbusTcpClient(SLAVE_PORT, 1, PATIENCE);
          ModbusTcpClient tool = new ModbusTcpClient(BRIDGE_PORT, 1, PATIENCE);
          BacnetIpClient bms = new BacnetIpClient(BACNET_PORT, PATIENCE);
          PpiPanelClient panel = new PpiPanelClient(PANEL_PORT, PATIENCE);
          ClientLoad load = new ClientLoad()) {
        AtomicInteger writes = new AtomicInteger();
        load.add("reader", () -> assertEquals(SLAVE_REPLY, reader.exchange(SLAVE_READ)));
        load.add("writer", () -> writeAndReadBack(writer, writes.incrementAndGet()));
        load.add("tool", () -> assertEquals(BRIDGE_REPLY, tool.exchange(BRIDGE_READ)));
        load.add("bms", () -> assertEquals(BACNET_REPLY, bms.exchange(BACNET_READ)));
        load.add("panel", () -> assertEquals(PANEL_REPLY, panel.read(0)));
        updateDriver(load, "modbus.master", "power", "factor, value=0.95");
        updateDriver(load, "cm4", "gas", "point1.concentration, value=60.0");
        updateDriver(load, "ppi", "plc", "word, value=1001");
        updateDriver(load, "bacnet.ptp", "cooler", "supply, value=1.5");
        updateServers(load, panel);
      }
    }
  }

  private static void awaitServers() throws Exception {
    Waiting.until(SLAVE_REPLY, () -> modbus(SLAVE_PORT, SHORT, SLAVE_READ));
    Waiting.until(BRIDGE_REPLY, () -> modbus(BRIDGE_PORT, SHORT, BRIDGE_READ));
    Waiting.until(BACNET_REPLY, () -> bacnet(SHORT, BACNET_READ));
    Waiting.until(
        PANEL_REPLY,
        () -> {
          try (PpiPanelClient panel = new PpiPanelClient(PANEL_PORT, SHORT)) {
            return panel.read(0);
          }
        });
  }

  /** An update may cost a write its confirmation, but a confirmed one must be in the device. */
  private static void writeAndReadBack(ModbusTcpClient master, int count) throws Exception {
    int register = WRITTEN.get(count % WRITTEN.size());
    int value = 7 + count % 5;
    String write = "06%04X%04X".formatted(register, value);
    String reply = master.exchange(write);
    if (reply.equals(write)) {
      Waiting.until(
          "0302%04X".formatted(value), () -> master.exchange("03%04X0001".formatted(register)));
    } else {
      assertTrue(write + " got " + reply, List.of("8606", "860B").contains(reply));
    }
  }

  private void updateDriver(ClientLoad load, String driver, String device, String sample)
      throws Exception {
    String named = "[device=" + device + ",";
    awaitSample(named, sample);
    try (ExpectedEvent declaration =
        new ExpectedEvent(context, "Declaration", named, "driver=io.ferrule." + driver + ",")) {
      update(load, driver);
      declaration.await();
    }
    awaitSample(named, sample);
    if (!driver.equals("cm4")) {
      try (ExpectedEvent written = confirmedWrite(device)) {
        written.await();
      }
    }
  }

  private void awaitSample(String device, String sample) throws InterruptedException {
    try (ExpectedEvent samples =
        new ExpectedEvent(context, "Samples", device, "[point=" + sample + ", quality=GOOD")) {
      samples.await();
    }
  }

  private ExpectedEvent confirmedWrite(String device) {
    return new ExpectedEvent(context, "WriteDone", " device=" + device + ",", "outcome=CONFIRMED");
  }

  /** The station has one request open for each master, so the write uses the load's panel. */
  private void updateServers(ClientLoad load, PpiPanelClient panel) throws Exception {
    updateServer(load, "modbus.slave", true, value -> writeRegister(SLAVE_PORT, 10, value));
    updateServer(load, "modbus.bridge", false, value -> writeRegister(BRIDGE_PORT, 0, value));
    updateServer(load, "ppi.slave", true, value -> assertEquals("0501FF", panel.write(2, value)));
    String property = "0F 0C00800001 1955 3E 44%08X 3F";
    updateServer(
        load,
        "bacnet.server",
        true,
        value ->
            assertEquals(
                "200F", bacnet(PATIENCE, property.formatted(Float.floatToIntBits(value)))));
  }

  private void updateServer(ClientLoad load, String server, boolean usesPoints, LimitWrite write)
      throws Exception {
    writeLimit(usesPoints, write);
    update(load, server);
    writeLimit(usesPoints, write);
  }

  /** The bridge passes a write straight to the line, so only the next poll shows it. */
  private void writeLimit(boolean usesPoints, LimitWrite write) throws Exception {
    String value = "[point=limit, value=" + --limit;
    try (ExpectedEvent request = new ExpectedEvent(context, "WriteRequest", value + "]");
        ExpectedEvent readBack = new ExpectedEvent(context, "Samples", value + ", quality=GOOD")) {
      write.send(limit);
      if (usesPoints) {
        request.await();
      }
      readBack.await();
    }
  }

  private void update(ClientLoad load, String name) throws Exception {
    Bundle bundle =
        Arrays.stream(context.getBundles())
            .filter(each -> ("io.ferrule." + name).equals(each.getSymbolicName()))
            .findFirst()
            .orElseThrow();
    long modified = bundle.getLastModified();
    load.awaitRounds();
    updater.update(bundle);
    assertTrue(name + " was not replaced", bundle.getLastModified() > modified);
    load.awaitRounds();
  }

  private static void writeRegister(int port, int register, int value) throws Exception {
    String write = "06%04X%04X".formatted(register, value);
    assertEquals(write, modbus(port, PATIENCE, write));
  }

  private static String modbus(int port, Duration timeout, String request) throws Exception {
    try (ModbusTcpClient master = new ModbusTcpClient(port, 1, timeout)) {
      return master.exchange(request);
    }
  }

  private static String bacnet(Duration patience, String request) throws Exception {
    try (BacnetIpClient client = new BacnetIpClient(BACNET_PORT, patience)) {
      return client.exchange(request);
    }
  }
}
