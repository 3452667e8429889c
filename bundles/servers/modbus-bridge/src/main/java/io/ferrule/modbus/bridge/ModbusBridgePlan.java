package io.ferrule.modbus.bridge;

import io.ferrule.api.config.Plan;
import io.ferrule.api.config.PortUse;
import io.ferrule.api.config.Settings;
import io.ferrule.mapping.Keys;
import io.ferrule.modbus.bridge.line.LineSettings;
import io.ferrule.modbus.bridge.request.RequestFilter;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** One bridge's checked configuration. */
public record ModbusBridgePlan(
    String port, String line, RequestFilter filter, LineSettings lineSettings, Duration handover)
    implements Plan {

  static ModbusBridgePlan read(Settings settings) {
    Keys keys = new Keys(settings);
    String port = keys.port();
    String line = keys.required("line", "the NAME of the port that the devices are wired to");
    if (!line.isEmpty() && line.equals(port)) {
      settings.error(
          "line", "must differ from port: masters connect to port, and the devices are on line");
    }
    return new ModbusBridgePlan(
        port,
        line,
        RequestFilter.read(keys),
        LineSettings.read(keys),
        keys.period("handover.timeout", "2s"));
  }

  @Override
  public Optional<PortUse> portUse() {
    return Optional.of(new PortUse(port, "Modbus bridge", "", Map.of()));
  }

  @Override
  public Map<String, PortUse> sharedPorts() {
    return Map.of("line", new PortUse(line, "Modbus master", "any unit", Map.of()));
  }
}
