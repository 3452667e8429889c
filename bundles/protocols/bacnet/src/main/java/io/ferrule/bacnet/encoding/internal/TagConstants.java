package io.ferrule.bacnet.encoding.internal;

/** The numbers of the application tags, and the fields of a tag's first octet. */
public final class TagConstants {
  public static final int NULL = 0;
  public static final int BOOLEAN = 1;
  public static final int UNSIGNED = 2;
  public static final int SIGNED = 3;
  public static final int REAL = 4;
  public static final int DOUBLE = 5;
  public static final int TEXT = 7;
  public static final int BITS = 8;
  public static final int ENUMERATED = 9;
  public static final int OBJECT_ID = 12;

  public static final int CONTEXT = 0x08;
  public static final int NUMBER_FOLLOWS = 15;
  public static final int LENGTH_FOLLOWS = 5;
  public static final int OPENING = 6;
  public static final int CLOSING = 7;
  public static final int TWO_OCTET_LENGTH = 254;
  public static final int FOUR_OCTET_LENGTH = 255;

  private TagConstants() {}
}
