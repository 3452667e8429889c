package io.ferrule.s7;

/** A memory area of an S7-200. */
public enum Area {
  V(0x84, 1),
  M(0x83, 1),
  I(0x81, 1),
  Q(0x82, 1),
  SM(0x05, 1),
  S(0x04, 1),
  AI(0x06, 1),
  AQ(0x07, 1),
  T(0x1F, 5),
  C(0x1E, 3),
  HC(0x20, 5);

  private final int code;
  private final int unitSize;

  Area(int code, int unitSize) {
    this.code = code;
    this.unitSize = unitSize;
  }

  /** Whether its addresses count timers or counters, and not bytes. */
  public boolean numbered() {
    return unitSize > 1;
  }

  /** Whether it is an analog area, which is accessed in whole words only. */
  public boolean analog() {
    return this == AI || this == AQ;
  }

  /** The bytes on the wire for one address: 1, or a status byte and a value if it is numbered. */
  public int unitSize() {
    return unitSize;
  }

  int code() {
    return code;
  }

  /** V memory is data block 1. */
  int block() {
    return this == V ? 1 : 0;
  }
}
