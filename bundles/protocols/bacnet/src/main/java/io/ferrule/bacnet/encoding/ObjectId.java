package io.ferrule.bacnet.encoding;

/** An object's type and instance. It prints as {@code analog-input:1}. */
public record ObjectId(int type, int instance) {
  public static final int ANALOG_INPUT = 0;
  public static final int ANALOG_OUTPUT = 1;
  public static final int ANALOG_VALUE = 2;
  public static final int BINARY_INPUT = 3;
  public static final int BINARY_OUTPUT = 4;
  public static final int BINARY_VALUE = 5;
  public static final int DEVICE = 8;
  public static final int MULTI_STATE_INPUT = 13;
  public static final int MULTI_STATE_OUTPUT = 14;
  public static final int MULTI_STATE_VALUE = 19;

  /** No object has this instance. For a Device it means the device that receives the request. */
  public static final int WILDCARD = 0x3FFFFF;

  private static final int INSTANCE_BITS = 22;
  private static final int LAST_TYPE = 0x3FF;

  public ObjectId {
    if (type < 0 || type > LAST_TYPE || instance < 0 || instance > WILDCARD) {
      throw new IllegalArgumentException("no such object: " + type + ":" + instance);
    }
  }

  static ObjectId unpack(long bits) {
    return new ObjectId((int) (bits >>> INSTANCE_BITS), (int) (bits & WILDCARD));
  }

  long pack() {
    return ((long) type << INSTANCE_BITS) | instance;
  }

  /** The type as the standard spells it. */
  public String typeName() {
    return switch (type) {
      case ANALOG_INPUT -> "analog-input";
      case ANALOG_OUTPUT -> "analog-output";
      case ANALOG_VALUE -> "analog-value";
      case BINARY_INPUT -> "binary-input";
      case BINARY_OUTPUT -> "binary-output";
      case BINARY_VALUE -> "binary-value";
      case DEVICE -> "device";
      case MULTI_STATE_INPUT -> "multi-state-input";
      case MULTI_STATE_OUTPUT -> "multi-state-output";
      case MULTI_STATE_VALUE -> "multi-state-value";
      default -> "type-" + type;
    };
  }

  @Override
  public String toString() {
    return typeName() + ":" + instance;
  }
}
