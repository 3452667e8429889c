package io.ferrule.modbus.slave.unit;

import io.ferrule.api.config.Status;
import io.ferrule.api.port.Loop;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.server.RecentRefusal;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The status and log of one slave. It gives the reason for a refusal, which a master cannot show.
 */
public final class SlaveStatusReporter {
  private static final Logger LOG = LoggerFactory.getLogger(SlaveStatusReporter.class);

  private final String name;
  private final DiagnosticCounters counters;
  private final Loop loop;
  private final RecentRefusal refusal = new RecentRefusal();

  SlaveStatusReporter(String name, DiagnosticCounters counters, Loop loop) {
    this.name = name;
    this.counters = counters;
    this.loop = loop;
  }

  void refused(String master, String why) {
    if (refusal.recordAndCheckNew(why, loop.now())) {
      LOG.warn("{}: refused a request from {}: {}", name, master, why);
    }
  }

  /** Any thread may ask. */
  public Status status(Optional<String> portTrouble, boolean echoes, Framing framing) {
    Map<String, Long> statistics = new HashMap<>();
    for (DiagnosticCounter counter : DiagnosticCounter.values()) {
      statistics.put(
          counter.name().toLowerCase(Locale.ROOT).replace('_', '-'), counters.total(counter));
    }
    if (portTrouble.isPresent()) {
      return new Status(Status.State.DOWN, portTrouble.get(), statistics);
    }
    String warning = warning(echoes, framing);
    return new Status(
        warning.isEmpty() ? Status.State.OK : Status.State.WARNING, warning, statistics);
  }

  private String warning(boolean echoes, Framing framing) {
    if (echoes) {
      return "the adapter echoes what is sent; set echo = true on the port";
    }
    Optional<String> refused = refusal.shown(loop.now());
    if (refused.isPresent()) {
      return "refused a request: " + refused.get();
    }
    if (counters.total(DiagnosticCounter.FRAMES) == 0
        && counters.total(DiagnosticCounter.BAD_FRAMES) > 0) {
      return "only unreadable bytes have come; "
          + (framing == Framing.TCP
              ? "check that the master uses Modbus TCP, or set framing = rtu"
              : "check the master's baud rate, parity and framing");
    }
    return "";
  }
}
