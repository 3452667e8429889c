package io.ferrule.bacnet.server.catalog;

import io.ferrule.api.point.Value;
import io.ferrule.bacnet.server.layout.PointObjectType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The object that a table row defines for its point: type, instance and texts. Texts that the row
 * leaves out are empty.
 *
 * @param instance {@link #ANY} if the server is to choose
 * @param relinquishDefault as a value of the point
 */
record ObjectDefinition(
    PointObjectType type,
    int instance,
    String label,
    String description,
    String unit,
    List<String> states,
    @Nullable Float increment,
    boolean commandable,
    @Nullable Value relinquishDefault) {
  static final int ANY = -1;

  ObjectDefinition(PointObjectType type, int instance) {
    this(type, instance, false);
  }

  /** An output is commandable in any case. */
  ObjectDefinition(PointObjectType type, int instance, boolean commandable) {
    this(
        type,
        instance,
        "",
        "",
        "",
        List.of(),
        null,
        commandable || type.role() == PointObjectType.ObjectRole.OUTPUT,
        null);
  }

  boolean fixed() {
    return instance != ANY;
  }

  @Override
  public String toString() {
    return fixed() ? type + ":" + instance : type.toString();
  }
}
