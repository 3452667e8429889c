package io.ferrule.modbus.slave;

import io.ferrule.api.config.Plan;
import io.ferrule.api.config.PortUse;
import io.ferrule.api.config.ServedPoint;
import io.ferrule.api.config.Settings;
import io.ferrule.mapping.Keys;
import io.ferrule.mapping.ServerTable;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.ModbusSyntax;
import io.ferrule.modbus.slave.settings.DeviceIdentification;
import io.ferrule.modbus.slave.settings.ServedFunctions;
import io.ferrule.modbus.slave.settings.SlavePortSettings;
import io.ferrule.modbus.slave.settings.TurnaroundDelay;
import io.ferrule.modbus.slave.table.RegisterMap;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** One slave's checked configuration. */
public record ModbusSlavePlan(
    String name,
    String port,
    int unit,
    RegisterMap map,
    ServedFunctions functions,
    BadPointPolicy bad,
    ErrorPolicy errors,
    UnmappedPolicy unmapped,
    ConfirmPolicy confirm,
    TurnaroundDelay turnaround,
    Duration demandTimeout,
    Duration writeTimeout,
    SlavePortSettings portSettings,
    DeviceIdentification identity)
    implements Plan {
  /** How to answer a read of a point that is not good. */
  public enum BadPointPolicy {
    EXCEPTION,
    LAST,
    SILENT
  }

  /** How to answer a request that cannot be served. */
  public enum ErrorPolicy {
    EXCEPTION,
    SILENT
  }

  /** How to answer a read of an address that is not in the table. */
  public enum UnmappedPolicy {
    EXCEPTION,
    ZERO
  }

  /** When a write is answered. */
  public enum ConfirmPolicy {
    DEVICE,
    ACCEPTED
  }

  static ModbusSlavePlan read(Settings settings) {
    Keys keys = new Keys(settings);
    ModbusSyntax syntax = new ModbusSyntax(keys.integer("base", 0, 0, 1));
    return new ModbusSlavePlan(
        settings.name(),
        keys.port(),
        keys.integer("unit", 1, 1, Frame.LAST_UNIT),
        new RegisterMap(ServerTable.read(settings, syntax), syntax),
        keys.get("functions", "all", ServedFunctions::parse),
        keys.choice("bad", BadPointPolicy.EXCEPTION),
        keys.choice("errors", ErrorPolicy.EXCEPTION),
        keys.choice("unmapped", UnmappedPolicy.EXCEPTION),
        keys.choice("confirm", ConfirmPolicy.DEVICE),
        keys.get("turnaround", "3.5chars", TurnaroundDelay::parse),
        keys.period("demand.timeout", "8s"),
        keys.period("write.timeout", "5s"),
        SlavePortSettings.read(keys),
        DeviceIdentification.read(keys));
  }

  public boolean givesExceptions() {
    return errors == ErrorPolicy.EXCEPTION;
  }

  @Override
  public Optional<PortUse> portUse() {
    return Optional.of(new PortUse(port, "Modbus slave", "unit " + unit, portSettings.byKey()));
  }

  @Override
  public List<ServedPoint> served() {
    return map.served();
  }
}
