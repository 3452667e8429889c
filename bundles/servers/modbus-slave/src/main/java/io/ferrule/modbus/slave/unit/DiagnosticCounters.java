package io.ferrule.modbus.slave.unit;

import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/** The counts of a port or of one of its units. Totals may be read on any thread. */
@SuppressWarnings("EnumOrdinal") // Counters index arrays; the note's tag changes with its layout.
final class DiagnosticCounters {
  private static final int COUNT = DiagnosticCounter.values().length;

  private final @Nullable DiagnosticCounters port;
  private final AtomicLongArray totals = new AtomicLongArray(COUNT);
  private final long[] whenCleared = new long[COUNT];

  /** For a unit's counters, pass those of its port; for a port's, null. */
  DiagnosticCounters(@Nullable DiagnosticCounters port) {
    this.port = port;
  }

  void count(DiagnosticCounter counter) {
    totals.incrementAndGet(counter.ordinal());
  }

  long total(DiagnosticCounter counter) {
    return port != null && counter.ofPort() ? port.total(counter) : totals.get(counter.ordinal());
  }

  /** The count that function 8 reports. A master may clear it, which does not change the totals. */
  long sinceCleared(DiagnosticCounter counter) {
    return total(counter) - whenCleared[counter.ordinal()];
  }

  void clear() {
    for (DiagnosticCounter counter : DiagnosticCounter.values()) {
      whenCleared[counter.ordinal()] = total(counter);
    }
  }

  void save(ByteBuffer note) {
    for (int i = 0; i < COUNT; i++) {
      note.putLong(totals.get(i)).putLong(whenCleared[i]);
    }
  }

  void restore(ByteBuffer note) {
    for (int i = 0; i < COUNT; i++) {
      totals.set(i, note.getLong());
      whenCleared[i] = note.getLong();
    }
  }
}
