package io.ferrule.modbus.master;

import io.ferrule.api.config.Discovery;
import io.ferrule.api.config.Kind;
import io.ferrule.api.config.PlannedRead;
import io.ferrule.api.config.PortUse;
import io.ferrule.api.config.ReadTrial;
import io.ferrule.api.config.Settings;
import io.ferrule.api.config.Status;
import io.ferrule.api.event.Bus;
import io.ferrule.api.event.WriteGate;
import io.ferrule.api.port.Ports;
import io.ferrule.mapping.Keys;
import io.ferrule.modbus.master.device.ModbusDeviceSettings;
import io.ferrule.modbus.master.device.ModbusDeviceTable;
import io.ferrule.modbus.master.device.PointAddress;
import io.ferrule.modbus.master.link.ModbusPortStatesComponent;
import io.ferrule.modbus.master.poll.ModbusMasterDialect;
import io.ferrule.modbus.master.poll.ModbusReadPlanner;
import io.ferrule.modbus.master.sunspec.SunSpecDiscoveries;
import io.ferrule.polling.DevicePlan;
import io.ferrule.polling.Devices;
import io.ferrule.polling.HalfDuplexLink;
import io.ferrule.polling.Schedule;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.stream.Collectors;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Checks and runs the configurations of Modbus devices, and discovers their SunSpec points. */
@Component(
    service = {Kind.class, Discovery.class},
    immediate = true)
public final class ModbusMasterComponent implements Kind<DevicePlan<PointAddress>>, Discovery {
  static final String PID = "io.ferrule.modbus.master";

  private final Ports ports;
  private final ModbusPortStatesComponent portStates;
  private final Devices<PointAddress> devices;
  private final SunSpecDiscoveries discoveries;

  @Activate
  public ModbusMasterComponent(
      @Reference Ports ports,
      @Reference Bus bus,
      @Reference WriteGate gate,
      @Reference ModbusPortStatesComponent portStates) {
    this.ports = ports;
    this.portStates = portStates;
    this.devices = new Devices<>(PID, bus, gate);
    this.discoveries = new SunSpecDiscoveries(devices);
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
  public DevicePlan<PointAddress> plan(Settings settings) {
    String name = settings.name();
    String port = new Keys(settings).port();
    Schedule schedule = Schedule.read(settings, ModbusDeviceSettings.TIMEOUT);
    ModbusDeviceSettings device = ModbusDeviceSettings.read(settings, schedule.timeout());
    ModbusReadPlanner readPlanner = ModbusReadPlanner.read(settings, device);
    ModbusDeviceTable table = new ModbusDeviceTable(settings, device.base());
    return new DevicePlan<>(
            new PortUse(port, "Modbus master", device.address(), Map.of()),
            schedule,
            table.points(),
            false,
            work ->
                new HalfDuplexLink<>(
                    ports.shared(port, name),
                    work,
                    schedule,
                    new ModbusMasterDialect(device, readPlanner, portStates.of(port), work)),
            Optional.of(readPlanner))
        .withExponents(table.rows());
  }

  @Override
  public void run(Map<String, DevicePlan<PointAddress>> plans) {
    discoveries.willRun(plans);
    devices.run(plans);
    portStates.keep(
        plans.values().stream().map(plan -> plan.use().port()).collect(Collectors.toSet()));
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

  @Override
  public Search discover(String device) {
    return discoveries.start(device);
  }

  @Deactivate
  void stop() {
    discoveries.willRun(Map.of());
    devices.close();
  }
}
