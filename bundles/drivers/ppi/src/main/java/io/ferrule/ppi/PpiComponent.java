package io.ferrule.ppi;

import io.ferrule.api.config.Kind;
import io.ferrule.api.config.PlannedRead;
import io.ferrule.api.config.PortUse;
import io.ferrule.api.config.ReadTrial;
import io.ferrule.api.config.Settings;
import io.ferrule.api.config.Status;
import io.ferrule.api.event.Bus;
import io.ferrule.api.event.WriteGate;
import io.ferrule.api.port.Ports;
import io.ferrule.mapping.DeviceRow;
import io.ferrule.mapping.DeviceTable;
import io.ferrule.mapping.Keys;
import io.ferrule.polling.DevicePlan;
import io.ferrule.polling.Devices;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.HalfDuplexLink;
import io.ferrule.polling.Schedule;
import io.ferrule.s7.Address;
import io.ferrule.s7.Notation;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Checks and runs the configurations of S7-200 PLCs. */
@Component(service = Kind.class, immediate = true)
public final class PpiComponent implements Kind<DevicePlan<S7Variable>> {
  static final String PID = "io.ferrule.ppi";

  private final Ports ports;
  private final Devices<S7Variable> devices;

  @Activate
  public PpiComponent(@Reference Ports ports, @Reference Bus bus, @Reference WriteGate gate) {
    this.ports = ports;
    this.devices = new Devices<>(PID, bus, gate);
  }

  @Override
  public String pid() {
    return PID;
  }

  @Override
  public Role role() {
    return Role.DEVICE;
  }

  @Override
  public DevicePlan<S7Variable> plan(Settings settings) {
    String name = settings.name();
    String port = new Keys(settings).port();
    Schedule schedule = Schedule.read(settings, PpiSettings.TIMEOUT);
    PpiSettings ppiSettings = PpiSettings.read(settings, schedule.timeout());
    List<DeviceRow<Address>> rows = DeviceTable.readWithExponents(settings, new Notation());
    List<FieldPoint<S7Variable>> points = rows.stream().map(S7RowChecker::check).toList();
    return new DevicePlan<>(
            new PortUse(
                port,
                "PPI master",
                "station " + ppiSettings.station(),
                Map.of("master", Integer.toString(ppiSettings.master()))),
            schedule,
            points,
            false,
            work ->
                new HalfDuplexLink<>(
                    ports.shared(port, name), work, schedule, new PpiDialect(ppiSettings, work)),
            Optional.of(new PpiForecast(ppiSettings)))
        .withExponents(rows);
  }

  @Override
  public void run(Map<String, DevicePlan<S7Variable>> plans) {
    devices.run(plans);
  }

  @Override
  public Status status(String name) {
    return devices.status(name);
  }

  @Override
  public List<PlannedRead> reads(String name) {
    return devices.reads(name, ports);
  }

  @Override
  public CompletionStage<ReadTrial> tryRead(String name, int index) {
    return devices.tryRead(name, index);
  }

  @Deactivate
  void stop() {
    devices.close();
  }
}
