package io.ferrule.bacnet.server.layout;

import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.server.store.Fields;
import java.util.Arrays;
import java.util.stream.Stream;

/** Names a point's object across layouts. It lapses when its address is given to another point. */
public record ObjectKey(int device, ObjectId object, String point) {
  public static ObjectKey of(Node node, Offer offer) {
    return new ObjectKey(node.instance(), offer.id(), offer.point());
  }

  public static ObjectKey read(Fields row) {
    return new ObjectKey(row.integer(), row.objectId(), row.text());
  }

  /** A stored row: its sort, this key, and more. */
  public Object[] row(String sort, Object... more) {
    return Stream.concat(
            Stream.of(sort, device, object.type(), object.instance(), point), Arrays.stream(more))
        .toArray();
  }
}
