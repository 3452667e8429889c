package io.ferrule.bacnet.server.object;

import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.server.layout.PointObjectKey;
import io.ferrule.bacnet.server.store.StoredCsvFile;
import io.ferrule.bacnet.server.store.StoredRow;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The state of one object that the server keeps itself, outside the point database. */
final class LocalObjectState {
  /** What it shows while it is out of service; null while it is in service. */
  @Nullable CovState outOfServiceState;

  /** An output's slots that were filled, or freed with NULL, while it was out of service. */
  final NavigableMap<Integer, Datum> heldCommands = new TreeMap<>();

  /** The last confirmed value of a write-only point. */
  @Nullable Datum written;

  /** It is returning to service, and the held commands are being sent to the field device. */
  boolean returning;

  void read(String rowType, StoredRow row) {
    switch (rowType) {
      case "out-of-service" -> outOfServiceState = new CovState(row.datum(), row.integer(), true);
      case "held-command" -> heldCommands.put(row.integer(), row.datum());
      case "process-error" -> {} // from a server of release 0.1.0
      case "written" -> written = row.datum();
      default -> throw new IllegalArgumentException(rowType);
    }
  }

  void write(PointObjectKey key, StoredCsvFile.RowWriter out) {
    if (outOfServiceState != null) {
      out.row(
          key.row(
              "out-of-service",
              Encoder.of(outOfServiceState.value()),
              outOfServiceState.reliability()));
    }
    heldCommands.forEach(
        (priority, value) -> out.row(key.row("held-command", priority, Encoder.of(value))));
    if (written != null) {
      out.row(key.row("written", Encoder.of(written)));
    }
  }
}
