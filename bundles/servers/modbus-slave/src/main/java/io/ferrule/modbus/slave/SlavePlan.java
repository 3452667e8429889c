package io.ferrule.modbus.slave;

import io.ferrule.api.config.Plan;
import io.ferrule.api.config.PortUse;
import io.ferrule.api.config.ServedPoint;
import io.ferrule.api.config.Settings;
import io.ferrule.mapping.Keys;
import io.ferrule.mapping.ServerTable;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.ModbusSyntax;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** One slave's checked configuration. */
record SlavePlan(
    String name,
    String port,
    int unit,
    AddressMap map,
    Bad bad,
    Errors errors,
    Unmapped unmapped,
    Confirm confirm,
    Turnaround turnaround,
    Duration demandTimeout,
    Duration writeTimeout,
    PortRules rules,
    Identity identity)
    implements Plan {
  /** What a read of a point that is not good gets. */
  enum Bad {
    EXCEPTION,
    LAST,
    SILENT
  }

  /** What a request that cannot be served gets. */
  enum Errors {
    EXCEPTION,
    SILENT
  }

  /** What a read of an address that is in no row gets. */
  enum Unmapped {
    EXCEPTION,
    ZERO
  }

  /** When a write is answered. */
  enum Confirm {
    DEVICE,
    ACCEPTED
  }

  static SlavePlan read(Settings settings) {
    Keys keys = new Keys(settings);
    ModbusSyntax syntax = new ModbusSyntax(keys.integer("base", 0, 0, 1));
    return new SlavePlan(
        settings.name(),
        keys.port(),
        keys.integer("unit", 1, 1, Frame.LAST_UNIT),
        new AddressMap(ServerTable.read(settings, syntax), syntax),
        keys.choice("bad", Bad.EXCEPTION),
        keys.choice("errors", Errors.EXCEPTION),
        keys.choice("unmapped", Unmapped.EXCEPTION),
        keys.choice("confirm", Confirm.DEVICE),
        keys.get("turnaround", "3.5chars", Turnaround::parse),
        keys.period("demand.timeout", "8s"),
        keys.period("write.timeout", "5s"),
        PortRules.read(keys),
        Identity.read(keys));
  }

  boolean givesExceptions() {
    return errors == Errors.EXCEPTION;
  }

  @Override
  public Optional<PortUse> portUse() {
    return Optional.of(new PortUse(port, "Modbus slave", "unit " + unit, rules.byKey()));
  }

  @Override
  public List<ServedPoint> served() {
    return map.served();
  }
}
