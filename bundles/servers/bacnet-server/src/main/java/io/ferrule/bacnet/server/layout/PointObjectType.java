package io.ferrule.bacnet.server.layout;

import io.ferrule.api.point.PointInfo;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.mapping.Parsers;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;

/** The types of object that a point can be. */
public enum PointObjectType {
  ANALOG_INPUT(ObjectId.ANALOG_INPUT, ValueFamily.ANALOG, ObjectRole.INPUT, "ai"),
  ANALOG_OUTPUT(ObjectId.ANALOG_OUTPUT, ValueFamily.ANALOG, ObjectRole.OUTPUT, "ao"),
  ANALOG_VALUE(ObjectId.ANALOG_VALUE, ValueFamily.ANALOG, ObjectRole.VALUE, "av"),
  BINARY_INPUT(ObjectId.BINARY_INPUT, ValueFamily.BINARY, ObjectRole.INPUT, "bi"),
  BINARY_OUTPUT(ObjectId.BINARY_OUTPUT, ValueFamily.BINARY, ObjectRole.OUTPUT, "bo"),
  BINARY_VALUE(ObjectId.BINARY_VALUE, ValueFamily.BINARY, ObjectRole.VALUE, "bv"),
  MULTI_STATE_INPUT(ObjectId.MULTI_STATE_INPUT, ValueFamily.MULTI_STATE, ObjectRole.INPUT, "ms?i"),
  MULTI_STATE_OUTPUT(
      ObjectId.MULTI_STATE_OUTPUT, ValueFamily.MULTI_STATE, ObjectRole.OUTPUT, "ms?o"),
  MULTI_STATE_VALUE(ObjectId.MULTI_STATE_VALUE, ValueFamily.MULTI_STATE, ObjectRole.VALUE, "ms?v"),
  CHARACTERSTRING_VALUE(40, ValueFamily.TEXT, ObjectRole.VALUE, "csv");

  /** The kind of Present_Value. */
  public enum ValueFamily {
    ANALOG,
    BINARY,
    MULTI_STATE,
    TEXT
  }

  /** An input is only read, an output is commanded by priority, and a value may be. */
  public enum ObjectRole {
    INPUT,
    OUTPUT,
    VALUE
  }

  private final int code;
  private final ValueFamily family;
  private final ObjectRole role;
  private final Pattern spelling;

  PointObjectType(int code, ValueFamily family, ObjectRole role, String abbreviation) {
    this.code = code;
    this.family = family;
    this.role = role;
    spelling = Pattern.compile("(?i)" + abbreviation + "|" + name().replace("_", ""));
  }

  /** By its name or usual abbreviation, without hyphens. */
  public static Optional<PointObjectType> named(String letters) {
    return Arrays.stream(values())
        .filter(type -> type.spelling.matcher(letters).matches())
        .findFirst();
  }

  /**
   * The type for a point that has no table row. A write-only point becomes a value object: it is
   * often a one-off command, which a release must not send again.
   *
   * @param writable the role of points that can be read and written
   */
  public static PointObjectType of(PointInfo info, ObjectRole writable) {
    ValueFamily family =
        switch (info.type()) {
          case BOOL -> ValueFamily.BINARY;
          case TEXT -> ValueFamily.TEXT;
          case INTEGER -> info.states().isEmpty() ? ValueFamily.ANALOG : ValueFamily.MULTI_STATE;
          case REAL -> ValueFamily.ANALOG;
        };
    ObjectRole role =
        switch (info.access()) {
          case READ -> ObjectRole.INPUT;
          case READ_WRITE -> writable;
          case WRITE -> ObjectRole.VALUE;
        };
    return Arrays.stream(values())
        .filter(type -> type.family == family && type.role == role)
        .findFirst()
        .orElse(CHARACTERSTRING_VALUE);
  }

  public int code() {
    return code;
  }

  public ValueFamily family() {
    return family;
  }

  public ObjectRole role() {
    return role;
  }

  @Override
  public String toString() {
    return Parsers.word(this);
  }
}
