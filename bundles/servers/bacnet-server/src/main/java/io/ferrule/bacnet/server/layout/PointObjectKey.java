package io.ferrule.bacnet.server.layout;

import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.server.store.StoredRow;
import java.util.Arrays;
import java.util.stream.Stream;

/** Names a point's object across layouts. It lapses when its address is given to another point. */
public record PointObjectKey(int device, ObjectId object, String point) {
  public static PointObjectKey of(ServedDevice servedDevice, PointObject pointObject) {
    return new PointObjectKey(servedDevice.instance(), pointObject.id(), pointObject.point());
  }

  public static PointObjectKey read(StoredRow row) {
    return new PointObjectKey(row.integer(), row.objectId(), row.text());
  }

  /** A stored row: its sort, this key, and more. */
  public Object[] row(String rowType, Object... more) {
    return Stream.concat(
            Stream.of(rowType, device, object.type(), object.instance(), point),
            Arrays.stream(more))
        .toArray();
  }
}
