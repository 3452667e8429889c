package io.ferrule.modbus.slave.session;

import io.ferrule.modbus.Frame;
import io.ferrule.modbus.slave.unit.SlaveTransaction;
import io.ferrule.modbus.slave.unit.SlaveUnitRegistry;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Detects a master's retry of a write that is still in progress, so that it is not sent twice. Only
 * the latest write to each unit counts: on, off, on is three writes.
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
    SlaveTransaction transaction =
        latest.getOrDefault(frame.unit(), disconnectedWrites.get(frame.unit()));
    return transaction != null && !transaction.done() && transaction.isFor(frame)
        ? transaction
        : null;
  }

  void remember(SlaveTransaction transaction) {
    if (transaction.writes()) {
      latest.put(transaction.frame().unit(), transaction);
      disconnectedWrites.remove(transaction.frame().unit());
    }
  }

  /** After a broadcast, no earlier write is the latest. */
  void forget() {
    latest.clear();
    disconnectedWrites.clear();
  }

  /** Keeps this connection's unfinished writes, for a retry on another connection. */
  void connectionClosed() {
    latest.values().removeIf(SlaveTransaction::done);
    disconnectedWrites.putAll(latest);
  }
}
