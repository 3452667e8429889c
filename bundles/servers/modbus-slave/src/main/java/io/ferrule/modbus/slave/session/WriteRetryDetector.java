package io.ferrule.modbus.slave.session;

import io.ferrule.modbus.Frame;
import io.ferrule.modbus.slave.unit.SlaveTransaction;
import io.ferrule.modbus.slave.unit.SlaveUnitRegistry;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Spots a master asking again for a write that is still under way, so that it does not go twice.
 * Only the latest write to each unit counts: on, off, on is three writes.
 */
final class WriteRetryDetector {
  private final Map<Integer, SlaveTransaction> latest = new HashMap<>();

  /** The writes of connections that have ended, since many masters reconnect to retry. */
  private final Map<Integer, SlaveTransaction> disconnectedWrites;

  WriteRetryDetector(SlaveUnitRegistry units) {
    this.disconnectedWrites = units.disconnectedWrites();
  }

  @Nullable SlaveTransaction repeatedBy(Frame frame) {
    if (latest.isEmpty() && disconnectedWrites.isEmpty()) {
      return null;
    }
    SlaveTransaction job = latest.getOrDefault(frame.unit(), disconnectedWrites.get(frame.unit()));
    return job != null && !job.done() && job.isFor(frame) ? job : null;
  }

  void remember(SlaveTransaction job) {
    if (job.writes()) {
      latest.put(job.frame().unit(), job);
      disconnectedWrites.remove(job.frame().unit());
    }
  }

  /** After a broadcast, no earlier write is the latest. */
  void forget() {
    latest.clear();
    disconnectedWrites.clear();
  }

  /** The connection has ended. */
  void connectionClosed() {
    latest.values().removeIf(SlaveTransaction::done);
    disconnectedWrites.putAll(latest);
  }
}
