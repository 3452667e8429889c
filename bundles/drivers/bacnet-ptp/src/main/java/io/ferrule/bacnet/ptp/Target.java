package io.ferrule.bacnet.ptp;

import io.ferrule.bacnet.application.PropertyId;
import io.ferrule.bacnet.application.PropertyRef;
import io.ferrule.bacnet.encoding.ObjectId;
import java.util.OptionalInt;

/**
 * The object behind a point.
 *
 * @param priority the row's own priority for writes
 */
record Target(ObjectId object, Family family, OptionalInt priority) {
  PropertyRef value() {
    return new PropertyRef(object, PropertyId.PRESENT_VALUE);
  }

  PropertyRef flags() {
    return new PropertyRef(object, PropertyId.STATUS_FLAGS);
  }
}
