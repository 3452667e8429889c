package io.ferrule.bacnet.encoding;

/** The numbers of the application tags, and the fields of a tag's first octet. */
final class Tag {
  static final int NULL = 0;
  static final int BOOLEAN = 1;
  static final int UNSIGNED = 2;
  static final int SIGNED = 3;
  static final int REAL = 4;
  static final int DOUBLE = 5;
  static final int TEXT = 7;
  static final int BITS = 8;
  static final int ENUMERATED = 9;
  static final int OBJECT_ID = 12;

  static final int CONTEXT = 0x08;
  static final int NUMBER_FOLLOWS = 15;
  static final int LENGTH_FOLLOWS = 5;
  static final int OPENING = 6;
  static final int CLOSING = 7;
  static final int TWO_OCTET_LENGTH = 254;
  static final int FOUR_OCTET_LENGTH = 255;

  private Tag() {}
}
