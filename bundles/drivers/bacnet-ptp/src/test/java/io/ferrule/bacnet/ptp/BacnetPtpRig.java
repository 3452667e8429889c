package io.ferrule.bacnet.ptp;

import io.ferrule.api.config.Status;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.bacnet.ptp.client.point.RemoteObject;
import io.ferrule.mapping.DeviceRow;
import io.ferrule.polling.DevicePlan;
import io.ferrule.testkit.FakeDatabase;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.TestSettings;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The driver and a scripted far end, on virtual time. The device is called plant. */
public final class BacnetPtpRig {
  /** The head of a request from the gateway to MAC 0A on network 5, and of the reply. */
  static final String TO_DEVICE = "01 2C 00 05 01 0A FD E9 01 01 FF ";

  static final String FROM_DEVICE = "01 28 FD E9 01 01 00 05 01 0A FF ";

  public final FakePorts ports = new FakePorts();
  final FakeDatabase database = new FakeDatabase(ports);
  public final ScriptedHalfRouter far = new ScriptedHalfRouter(ports);
  public final ScriptedBacnetDevice device = new ScriptedBacnetDevice(77, "0A");
  BacnetPtpComponent driver = new BacnetPtpComponent(ports, database.bus(), database);
  private final Map<String, Supplier<TestSettings>> settings = new HashMap<>();
  private final Map<String, DevicePlan<DeviceRow<RemoteObject>>> plans = new HashMap<>();

  public BacnetPtpRig() {
    far.devices.add(device);
  }

  /** Starts the device with these rows under the header {@code name,address,type,access}. */
  public BacnetPtpRig start(String rows, String... keys) {
    return configure("plant", "name,address,type,access\n" + rows, keys).pass(0.9);
  }

  BacnetPtpRig configure(String name, String table, String... keys) {
    String[] all =
        Stream.concat(Stream.of("port=field", "instance=77"), Stream.of(keys))
            .toArray(String[]::new);
    settings.put(
        name,
        () ->
            table.isEmpty()
                ? new TestSettings(name, all)
                : new TestSettings(name, all).withTable(table));
    if (plans.put(name, settings.get(name).get().planWith(driver)) == null) {
      driver.run(Map.copyOf(plans));
    } else {
      ports.whileTimePasses(() -> driver.run(Map.copyOf(plans)));
    }
    return this;
  }

  void delete(String name) {
    plans.remove(name);
    settings.remove(name);
    ports.whileTimePasses(() -> driver.run(Map.copyOf(plans)));
  }

  public void swapDriver() {
    ports.whileTimePasses(() -> driver.stop(true));
    driver = new BacnetPtpComponent(ports, database.bus(), database);
    settings.forEach((name, made) -> plans.put(name, made.get().planWith(driver)));
    driver.run(Map.copyOf(plans));
  }

  public BacnetPtpRig pass(double seconds) {
    ports.advanceMillis((long) (seconds * 1000));
    return this;
  }

  /** A point's newest sample: its value, or its quality and reason. */
  public String shown(String point) {
    return shown("plant", point);
  }

  String shown(String name, String point) {
    return database
        .sample(name, point)
        .map(
            sample ->
                sample.quality() == Quality.GOOD
                    ? String.valueOf(sample.value())
                    : sample.quality() + ": " + sample.reason())
        .orElse("never read");
  }

  public String status() {
    Status status = driver.status("plant");
    return (status.state() + " " + status.detail()).strip();
  }

  public long write(String point, @Nullable Value value) {
    return database.write("plant", Duration.ofSeconds(5), new Write(point, value));
  }

  public String outcome(long id) {
    return database
        .writeResult(id)
        .map(result -> (result.outcome() + " " + result.reason()).strip())
        .orElse("open");
  }
}
