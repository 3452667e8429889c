package io.ferrule.modbus;

import io.ferrule.mapping.Parsers;

/** The four address spaces of a unit. */
public enum Area {
  COIL,
  DISCRETE,
  INPUT,
  HOLDING;

  /** How many addresses each area has. */
  public static final int SIZE = 65_536;

  /** Whether an address holds one bit, and not a 16-bit register. */
  public boolean bits() {
    return this == COIL || this == DISCRETE;
  }

  /** Whether Modbus has a function that writes here. */
  public boolean writable() {
    return this == COIL || this == HOLDING;
  }

  /** The most addresses that one request may read. */
  public int mostRead() {
    return bits() ? 2000 : 125;
  }

  /** How many data bytes carry this many addresses. */
  public int bytesFor(int count) {
    return bits() ? (count + 7) / 8 : count * 2;
  }

  /** Wire addresses as users write them: {@code holding:7} or {@code holding:7-9}. */
  public String range(int start, int count) {
    return Parsers.word(this) + ":" + start + (count > 1 ? "-" + (start + count - 1) : "");
  }
}
