package io.ferrule.modbus.slave.session;

import io.ferrule.modbus.Frame;
import io.ferrule.modbus.slave.unit.SlaveTransaction;
import io.ferrule.modbus.slave.unit.SlaveUnitRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Spots a master asking again for a write that is still under way, so that it does not go twice. A
 * write counts only while it is its master's last one to that unit, and anyone's last one to its
 * points: on, off, on is three writes, by whichever unit or address the off came.
 */
final class WriteRetryDetector {
  private final SlaveUnitRegistry units;
  private final String host;
  private final List<SlaveTransaction> latest = new ArrayList<>();

  /** The writes of connections that have ended, since many masters reconnect to retry. */
  private final List<SlaveTransaction> disconnectedWrites;

  WriteRetryDetector(SlaveUnitRegistry units, String master) {
    this.units = units;
    this.host = hostOf(master);
    this.disconnectedWrites = units.disconnectedWrites();
  }

  @Nullable SlaveTransaction repeatedBy(Frame frame) {
    if (latest.isEmpty() && disconnectedWrites.isEmpty()) {
      return null;
    }
    latest.removeIf(SlaveTransaction::done);
    disconnectedWrites.removeIf(SlaveTransaction::done);
    return Stream.concat(latest.stream(), disconnectedWrites.stream().filter(this::isOurs))
        .filter(transaction -> repeats(frame, transaction))
        .findFirst()
        .orElse(null);
  }

  /**
   * Whether the frame asks for just what the transaction does, with the same table and no write
   * between.
   */
  boolean repeats(Frame frame, SlaveTransaction transaction) {
    return transaction.isFor(frame)
        && transaction.unit().equals(units.get(transaction.unit().number()))
        && !transaction.overtaken();
  }

  void remember(SlaveTransaction transaction) {
    if (transaction.writes()) {
      latest.removeIf(transaction::supersedes);
      disconnectedWrites.removeIf(earlier -> isOurs(earlier) && transaction.supersedes(earlier));
      latest.add(transaction);
    }
  }

  /** After a broadcast, no earlier write is the latest. */
  void forget() {
    latest.clear();
    disconnectedWrites.clear();
  }

  /** The connection has ended. */
  void connectionClosed() {
    disconnectedWrites.addAll(latest);
    disconnectedWrites.removeIf(SlaveTransaction::done);
  }

  private boolean isOurs(SlaveTransaction transaction) {
    return hostOf(transaction.master()).equals(host);
  }

  /** A master that reconnects has the same address and another TCP port. */
  private static String hostOf(String master) {
    int colon = master.lastIndexOf(':');
    return colon < 0 ? master : master.substring(0, colon);
  }
}
