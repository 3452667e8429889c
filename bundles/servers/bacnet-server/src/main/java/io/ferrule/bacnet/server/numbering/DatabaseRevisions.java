package io.ferrule.bacnet.server.numbering;

import io.ferrule.bacnet.server.store.StoredCsvFile;
import io.ferrule.bacnet.server.store.StoredRow;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/**
 * Each device's Database_Revision, which goes up when its objects, names, units or state texts
 * change.
 */
public final class DatabaseRevisions {
  private record DatabaseRevision(long number, long fingerprint) {}

  private final Map<Integer, DatabaseRevision> byInstance = new TreeMap<>();

  void read(StoredRow row) {
    byInstance.put(row.integer(), new DatabaseRevision(row.number(), row.number()));
  }

  void write(StoredCsvFile.RowWriter out) {
    byInstance.forEach(
        (instance, revision) ->
            out.row("revision", instance, revision.number, revision.fingerprint));
  }

  /** Takes the other's revisions where they are higher, so that no revision goes down. */
  void mergeHigher(DatabaseRevisions other) {
    other.byInstance.forEach(
        (instance, revision) ->
            byInstance.merge(instance, revision, (a, b) -> b.number > a.number ? b : a));
  }

  public DatabaseRevisions copy() {
    DatabaseRevisions copy = new DatabaseRevisions();
    copy.byInstance.putAll(byInstance);
    return copy;
  }

  /** A device's revision, raised by one if this description differs from the last. */
  public long of(int instance, Stream<String> description) {
    CRC32 sum = new CRC32();
    description.forEachOrdered(line -> sum.update((line + '\n').getBytes(StandardCharsets.UTF_8)));
    DatabaseRevision last = byInstance.getOrDefault(instance, new DatabaseRevision(0, -1));
    DatabaseRevision now =
        last.fingerprint == sum.getValue()
            ? last
            : new DatabaseRevision((last.number + 1) & 0xFFFF_FFFFL, sum.getValue());
    byInstance.put(instance, now);
    return now.number;
  }
}
