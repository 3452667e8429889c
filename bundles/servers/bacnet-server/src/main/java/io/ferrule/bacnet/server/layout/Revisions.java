package io.ferrule.bacnet.server.layout;

import io.ferrule.bacnet.server.store.Fields;
import io.ferrule.bacnet.server.store.StoredFile;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/** Each device's Database_Revision, which rises when what it has is not what it had. */
final class Revisions {
  private record Revision(long number, long fingerprint) {}

  private final Map<Integer, Revision> byInstance = new TreeMap<>();

  void read(Fields row) {
    byInstance.put(row.integer(), new Revision(row.number(), row.number()));
  }

  void write(StoredFile.RowWriter out) {
    byInstance.forEach(
        (instance, revision) ->
            out.row("revision", instance, revision.number, revision.fingerprint));
  }

  /** Takes the other's where they are higher, so that no revision goes back. */
  void addLater(Revisions other) {
    other.byInstance.forEach(
        (instance, revision) ->
            byInstance.merge(instance, revision, (a, b) -> b.number > a.number ? b : a));
  }

  Revisions copy() {
    Revisions copy = new Revisions();
    copy.byInstance.putAll(byInstance);
    return copy;
  }

  /** The revision of a device that is described by these lines. */
  long of(int instance, Stream<String> description) {
    CRC32 sum = new CRC32();
    description.forEachOrdered(line -> sum.update((line + '\n').getBytes(StandardCharsets.UTF_8)));
    Revision last = byInstance.getOrDefault(instance, new Revision(0, -1));
    Revision now =
        last.fingerprint == sum.getValue()
            ? last
            : new Revision((last.number + 1) & 0xFFFF_FFFFL, sum.getValue());
    byInstance.put(instance, now);
    return now.number;
  }
}
