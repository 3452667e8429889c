package io.ferrule.exam;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Hashtable;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.service.cm.ConfigurationAdmin;

/**
 * The main use case, the same in each container: a master reads and commands a simulated chiller.
 */
final class ChillerScenario {
  static final int PLANT_PORT = 15_000;
  static final int MODBUS_PORT = 15_020;

  private static final int SWAPS = 3;
  private static final String READ_TIMEOUT_BIT = "02 03E1 0001";
  private static final String READ_SETPOINT = "03 03C0 0002";

  private ChillerScenario() {}

  /** How a container replaces a bundle. */
  interface Updater {
    void update(Bundle bundle) throws Exception;
  }

  /** Makes a configuration that has no file. */
  static void configure(ConfigurationAdmin admin, String pid, String name, Map<?, ?> keys)
      throws IOException {
    Hashtable<String, Object> properties = new Hashtable<>(Map.of("name", name));
    keys.forEach((key, value) -> properties.put(key.toString(), value));
    admin.createFactoryConfiguration(pid, "?").update(properties);
  }

  static void startPlant(ConfigurationAdmin admin) throws IOException {
    configure(
        admin, "io.ferrule.port", "plant", Map.of("device", "listen://127.0.0.1:" + PLANT_PORT));
    configure(admin, "io.ferrule.simulator.chiller", "plant", Map.of("port", "plant"));
  }

  /** Waits until the unit answers that its chiller is there, or is not. */
  static void awaitTimeoutBit(int unit, boolean set) throws Exception {
    Waiting.until(
        set ? "020101" : "020100",
        () -> {
          try (ModbusTcpClient master = new ModbusTcpClient(unit, Duration.ofSeconds(2))) {
            return master.exchange(READ_TIMEOUT_BIT);
          }
        });
  }

  static void readAndCommand() throws Exception {
    awaitTimeoutBit(1, false);
    try (ModbusTcpClient master = new ModbusTcpClient(1, Waiting.PATIENCE)) {
      assertEquals(2 * (2 + 144), master.exchange("03 0384 0048").length());
      assertEquals("1003C00002", master.exchange("10 03C0 0002 04 41080000"));
      Waiting.until("030441080000", () -> master.exchange(READ_SETPOINT));
      assertEquals("0503E0FF00", master.exchange("05 03E0 FF00"));
      Waiting.until("020101", () -> master.exchange("02 03E0 0001"));
    }
  }

  /** Swaps driver and slave while one connection polls the setpoint that was written. */
  static void swapWhilePolling(BundleContext context, Updater updater) throws Exception {
    AtomicBoolean polling = new AtomicBoolean(true);
    AtomicInteger answered = new AtomicInteger();
    Callable<Boolean> polls =
        () -> {
          try (ModbusTcpClient master = new ModbusTcpClient(1, Waiting.PATIENCE)) {
            while (polling.get()) {
              assertEquals("030441080000", master.exchange(READ_SETPOINT));
              assertEquals("020100", master.exchange(READ_TIMEOUT_BIT));
              answered.incrementAndGet();
            }
          }
          return true;
        };
    FutureTask<Boolean> poller = new FutureTask<>(polls);
    new Thread(poller, "poller").start();
    try {
      for (int swap = 0; swap < 2 * SWAPS; swap++) {
        int before = answered.get();
        Waiting.until(true, () -> answered.get() > before + 10 || poller.isDone());
        Bundle bundle =
            bundle(context, swap % 2 == 0 ? "io.ferrule.bacnet.ptp" : "io.ferrule.modbus.slave");
        long modified = bundle.getLastModified();
        updater.update(bundle);
        assertTrue("the bundle was not replaced", bundle.getLastModified() > modified);
      }
    } finally {
      polling.set(false);
    }
    assertTrue(poller.get());
    try (ModbusTcpClient master = new ModbusTcpClient(1, Waiting.PATIENCE)) {
      assertEquals("1003C00002", master.exchange("10 03C0 0002 04 41180000"));
      Waiting.until("030441180000", () -> master.exchange(READ_SETPOINT));
    }
  }

  private static Bundle bundle(BundleContext context, String name) {
    return Arrays.stream(context.getBundles())
        .filter(bundle -> name.equals(bundle.getSymbolicName()))
        .findFirst()
        .orElseThrow();
  }
}
