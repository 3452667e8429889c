package io.ferrule.bacnet.server.layout;

import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.server.store.StoredRow;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Identifies a point's object when the layout changes. It stops matching once that object is given
 * to another point.
 */
public record PointObjectKey(int device, ObjectId object, String point) {
  public static PointObjectKey of(ServedDevice servedDevice, PointObject pointObject) {
    return new PointObjectKey(servedDevice.instance(), pointObject.id(), pointObject.point());
  }

  public static PointObjectKey read(StoredRow row) {
    return new PointObjectKey(row.integer(), row.objectId(), row.text());
  }

  /** Builds a stored row: its type, this key, and further fields. */
  public Object[] row(String rowType, Object... more) {
    return Stream.concat(
            Stream.of(rowType, device, object.type(), object.instance(), point),
            Arrays.stream(more))
        .toArray();
  }
}
