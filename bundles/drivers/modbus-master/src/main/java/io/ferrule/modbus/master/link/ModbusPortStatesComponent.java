package io.ferrule.modbus.master.link;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.osgi.service.component.annotations.Component;

/** The {@link ModbusPortState} of each port, shared by the driver and the scan. Thread-safe. */
@Component(service = ModbusPortStatesComponent.class)
public final class ModbusPortStatesComponent {
  private final Map<String, ModbusPortState> byPort = new ConcurrentHashMap<>();

  public ModbusPortState of(String port) {
    return byPort.computeIfAbsent(port, absent -> new ModbusPortState());
  }

  /** Forgets all other ports. */
  public void keep(Set<String> ports) {
    byPort.keySet().retainAll(ports);
  }
}
