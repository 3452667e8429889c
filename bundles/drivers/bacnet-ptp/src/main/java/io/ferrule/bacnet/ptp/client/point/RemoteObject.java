package io.ferrule.bacnet.ptp.client.point;

import io.ferrule.bacnet.application.PropertyId;
import io.ferrule.bacnet.application.PropertyRef;
import io.ferrule.bacnet.encoding.ObjectId;
import java.util.OptionalInt;

/**
 * The BACnet object that a point reads and writes.
 *
 * @param priority the row's own priority for writes
 */
public record RemoteObject(ObjectId object, ObjectFamily family, OptionalInt priority) {
  PropertyRef value() {
    return new PropertyRef(object, PropertyId.PRESENT_VALUE);
  }

  PropertyRef flags() {
    return new PropertyRef(object, PropertyId.STATUS_FLAGS);
  }
}
