package io.ferrule.modbus.master.scan;

import io.ferrule.api.config.AddressScan;
import io.ferrule.api.port.Lease;
import io.ferrule.api.port.Ports;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Parsers;
import io.ferrule.modbus.master.link.ModbusPortStatesComponent;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** The unit scan as a service, for the console. Its keys are the options of the command. */
@Component
public final class UnitScanComponent implements AddressScan {
  private final Ports ports;
  private final ModbusPortStatesComponent portStates;

  @Activate
  public UnitScanComponent(
      @Reference Ports ports, @Reference ModbusPortStatesComponent portStates) {
    this.ports = ports;
    this.portStates = portStates;
  }

  @Override
  public String pid() {
    return "io.ferrule.modbus.master";
  }

  @Override
  public void scan(String port, Map<String, String> keys, Listener listener)
      throws IOException, InterruptedException {
    String[] words =
        Stream.concat(
                keys.entrySet().stream().map(key -> key.getKey() + "=" + key.getValue()),
                Stream.of("port=" + port))
            .toArray(String[]::new);
    try (Lease lease = ports.shared(port, "a Modbus scan")) {
      UnitScanPlan plan = UnitScanPlan.parse(words);
      UnitScan scan = new UnitScan(plan, lease, portStates.of(port));
      int total = scan.settings().size() * plan.units().size();
      int done = 0;
      for (UnitScanPlan.LineSetting setting : scan.settings()) {
        for (int unit : plan.units()) {
          if (!scan.ask(setting, unit).answer().isEmpty()) {
            listener.found(keysOf(setting, unit), "unit " + unit + " at " + setting);
          }
          if (!listener.progress(++done, total)) {
            return;
          }
        }
      }
    } catch (BadInput bad) {
      throw new IOException(bad.getMessage(), bad);
    }
  }

  private static Map<String, String> keysOf(UnitScanPlan.LineSetting setting, int unit) {
    Map<String, String> keys = new HashMap<>();
    keys.put("unit", Integer.toString(unit));
    keys.put("framing", Parsers.word(setting.framing()));
    setting.tuning().baud().ifPresent(baud -> keys.put("baud", baud.toString()));
    setting.tuning().format().ifPresent(format -> keys.put("format", format.toString()));
    return keys;
  }
}
