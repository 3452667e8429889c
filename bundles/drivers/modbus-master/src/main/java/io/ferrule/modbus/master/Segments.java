package io.ferrule.modbus.master;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.osgi.service.component.annotations.Component;

/** The segments by port, shared by the driver and the scan. Thread-safe. */
@Component(service = Segments.class)
public final class Segments {
  private final Map<String, Segment> byPort = new ConcurrentHashMap<>();

  Segment of(String port) {
    return byPort.computeIfAbsent(port, absent -> new Segment());
  }

  /** Forgets all other ports. */
  void keep(Set<String> ports) {
    byPort.keySet().retainAll(ports);
  }
}
