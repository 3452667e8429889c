package io.ferrule.cm4;

import io.ferrule.api.config.Kind;
import io.ferrule.api.config.PortUse;
import io.ferrule.api.config.Settings;
import io.ferrule.api.config.Status;
import io.ferrule.api.event.Bus;
import io.ferrule.api.event.WriteGate;
import io.ferrule.api.port.Ports;
import io.ferrule.cm4.point.Cm4PointCatalog;
import io.ferrule.cm4.point.Cm4PointSource;
import io.ferrule.cm4.poll.Cm4Dialect;
import io.ferrule.cm4.poll.LateReplyTrackers;
import io.ferrule.cm4.poll.MonitorSettings;
import io.ferrule.mapping.Interval;
import io.ferrule.mapping.Keys;
import io.ferrule.polling.DevicePlan;
import io.ferrule.polling.Devices;
import io.ferrule.polling.HalfDuplexLink;
import io.ferrule.polling.Schedule;
import java.util.Map;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Checks and runs the configured CM4 monitors. */
@Component(service = Kind.class, immediate = true)
public final class Cm4Component implements Kind<DevicePlan<Cm4PointSource>> {
  static final String PID = "io.ferrule.cm4";

  private final Ports ports;
  private final Devices<Cm4PointSource> devices;
  private final LateReplyTrackers trackers = new LateReplyTrackers();

  @Activate
  public Cm4Component(@Reference Ports ports, @Reference Bus bus, @Reference WriteGate gate) {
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
  public DevicePlan<Cm4PointSource> plan(Settings settings) {
    Schedule schedule = Schedule.read(settings, MonitorSettings.TIMEOUT);
    MonitorSettings monitor = MonitorSettings.read(settings, schedule.timeout());
    Interval faults = new Keys(settings).get("faults.interval", "demand", Interval::parse);
    String holder = "CM4 monitor " + settings.name();
    return new DevicePlan<>(
        new PortUse(
            monitor.port(), "CM4", "address " + monitor.monitorAddress().address(), Map.of()),
        schedule,
        Cm4PointCatalog.points(faults),
        false,
        work ->
            new HalfDuplexLink<>(
                ports.shared(monitor.port(), holder),
                work,
                schedule,
                new Cm4Dialect(monitor, trackers, work)));
  }

  @Override
  public void run(Map<String, DevicePlan<Cm4PointSource>> plans) {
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
