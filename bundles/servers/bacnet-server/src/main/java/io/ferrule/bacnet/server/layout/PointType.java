package io.ferrule.bacnet.server.layout;

import io.ferrule.api.point.PointInfo;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.mapping.Parsers;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;

/** The types of object that a point can be. */
public enum PointType {
  ANALOG_INPUT(ObjectId.ANALOG_INPUT, Family.ANALOG, Role.INPUT, "ai"),
  ANALOG_OUTPUT(ObjectId.ANALOG_OUTPUT, Family.ANALOG, Role.OUTPUT, "ao"),
  ANALOG_VALUE(ObjectId.ANALOG_VALUE, Family.ANALOG, Role.VALUE, "av"),
  BINARY_INPUT(ObjectId.BINARY_INPUT, Family.BINARY, Role.INPUT, "bi"),
  BINARY_OUTPUT(ObjectId.BINARY_OUTPUT, Family.BINARY, Role.OUTPUT, "bo"),
  BINARY_VALUE(ObjectId.BINARY_VALUE, Family.BINARY, Role.VALUE, "bv"),
  MULTI_STATE_INPUT(ObjectId.MULTI_STATE_INPUT, Family.MULTI_STATE, Role.INPUT, "ms?i"),
  MULTI_STATE_OUTPUT(ObjectId.MULTI_STATE_OUTPUT, Family.MULTI_STATE, Role.OUTPUT, "ms?o"),
  MULTI_STATE_VALUE(ObjectId.MULTI_STATE_VALUE, Family.MULTI_STATE, Role.VALUE, "ms?v"),
  CHARACTERSTRING_VALUE(40, Family.TEXT, Role.VALUE, "csv");

  /** What sort of value it has. */
  public enum Family {
    ANALOG,
    BINARY,
    MULTI_STATE,
    TEXT
  }

  /** An input is only read, an output is commanded by priority, and a value writes through. */
  public enum Role {
    INPUT,
    OUTPUT,
    VALUE
  }

  private final int code;
  private final Family family;
  private final Role role;
  private final Pattern spelling;

  PointType(int code, Family family, Role role, String abbreviation) {
    this.code = code;
    this.family = family;
    this.role = role;
    spelling = Pattern.compile("(?i)" + abbreviation + "|" + name().replace("_", ""));
  }

  /** By its name or usual abbreviation, without hyphens. */
  static Optional<PointType> named(String letters) {
    return Arrays.stream(values())
        .filter(type -> type.spelling.matcher(letters).matches())
        .findFirst();
  }

  /**
   * The type of a point that no table places. One that cannot be read is a value object: it is
   * often a one-off command, which a release must not send again.
   *
   * @param writable the role of points that can be read and written
   */
  static PointType of(PointInfo info, Role writable) {
    Family family =
        switch (info.type()) {
          case BOOL -> Family.BINARY;
          case TEXT -> Family.TEXT;
          case INTEGER -> info.states().isEmpty() ? Family.ANALOG : Family.MULTI_STATE;
          case REAL -> Family.ANALOG;
        };
    Role role =
        switch (info.access()) {
          case READ -> Role.INPUT;
          case READ_WRITE -> writable;
          case WRITE -> Role.VALUE;
        };
    return Arrays.stream(values())
        .filter(type -> type.family == family && type.role == role)
        .findFirst()
        .orElse(CHARACTERSTRING_VALUE);
  }

  public int code() {
    return code;
  }

  public Family family() {
    return family;
  }

  public Role role() {
    return role;
  }

  @Override
  public String toString() {
    return Parsers.word(this);
  }
}
