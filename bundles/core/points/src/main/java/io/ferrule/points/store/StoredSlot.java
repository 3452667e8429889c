package io.ferrule.points.store;

import io.ferrule.api.point.Value;
import io.ferrule.points.state.PointPriorities;

/**
 * One filled priority slot, with what its point was when it was filled.
 *
 * @param point the name within its device
 * @param identity a digest of all that ties the point to one value in one physical device
 * @param endpoint a digest of where the device's port led
 */
record StoredSlot(
    String device,
    String point,
    int priority,
    String driver,
    String identity,
    String endpoint,
    Value value) {

  /** Throws {@link IllegalArgumentException} if the entry is not a slot. */
  static StoredSlot parse(String key, String text) {
    String[] place = key.replaceFirst(" ", "/").split("/", 3);
    String[] fields = text.split(" ", 5);
    int priority = Integer.parseInt(place[0]);
    if (place.length != 3
        || fields.length != 5
        || priority < 1
        || priority > PointPriorities.LOWEST) {
      throw new IllegalArgumentException(key);
    }
    Value value =
        switch (fields[3]) {
          case "bool" -> Value.of(Boolean.parseBoolean(fields[4]));
          case "int" -> Value.of(Long.parseLong(fields[4]));
          case "unsigned" -> Value.ofUnsigned(Long.parseUnsignedLong(fields[4]));
          case "real" -> Value.of(Double.parseDouble(fields[4]));
          case "text" -> Value.of(fields[4]);
          default -> throw new IllegalArgumentException(fields[3]);
        };
    return new StoredSlot(place[1], place[2], priority, fields[0], fields[1], fields[2], value);
  }

  static String key(String device, String point, int priority) {
    return priority + " " + device + "/" + point;
  }

  String key() {
    return key(device, point, priority);
  }

  String text() {
    return String.join(" ", driver, identity, endpoint, type(), value.toString());
  }

  private String type() {
    if (value instanceof Value.Bool) {
      return "bool";
    } else if (value instanceof Value.Int) {
      return "int";
    } else if (value instanceof Value.Unsigned) {
      return "unsigned";
    }
    return value instanceof Value.Real ? "real" : "text";
  }
}
