package io.ferrule.example.textbox;

import io.ferrule.api.config.Kind;
import io.ferrule.api.config.PortUse;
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
import java.util.Map;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Checks and runs the configured boxes. */
@Component(service = Kind.class, immediate = true)
public final class TextBoxComponent implements Kind<DevicePlan<DeviceRow<Integer>>> {
  static final String PID = "io.ferrule.example.textbox";
  static final String TIMEOUT = "500ms";

  private final Ports ports;
  private final Devices<DeviceRow<Integer>> devices;

  @Activate
  public TextBoxComponent(@Reference Ports ports, @Reference Bus bus, @Reference WriteGate gate) {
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
  public DevicePlan<DeviceRow<Integer>> plan(Settings settings) {
    String port = new Keys(settings).port();
    String holder = "text box " + settings.name();
    Schedule schedule = Schedule.read(settings, TIMEOUT);
    return new DevicePlan<>(
        // A box has no address, so it cannot share its port.
        new PortUse(port, "text box", "", Map.of()),
        schedule,
        DeviceTable.read(settings, new TextBoxAddressSyntax()).stream()
            .map(FieldPoint::of)
            .toList(),
        false,
        work ->
            new HalfDuplexLink<>(ports.shared(port, holder), work, schedule, new TextBoxDialect()));
  }

  @Override
  public void run(Map<String, DevicePlan<DeviceRow<Integer>>> plans) {
    devices.run(plans);
  }

  @Override
  public Status status(String name) {
    return devices.status(name);
  }

  @Deactivate
  void stop() {
    devices.close();
  }
}
