package io.ferrule.s7;

import java.util.Arrays;
import java.util.Optional;

/**
 * What one item of a read or write names, field for field as on the wire.
 *
 * @param transport what is counted: bits, bytes, words, double words, timers or counters
 * @param address in bits, or the number of a timer or counter
 */
public record Item(int transport, int count, int block, int areaCode, int address) {
  private static final int BIT = 0x01;
  private static final int BYTE = 0x02;
  private static final int WORD = 0x04;
  private static final int DOUBLE_WORD = 0x06;

  /** A run of bytes, or of timers or counters. */
  public static Item run(Area area, int offset, int units) {
    if (area.numbered()) {
      return new Item(area.code(), units, 0, area.code(), offset);
    }
    return area.analog()
        ? new Item(WORD, units / 2, 0, area.code(), offset * 8)
        : new Item(BYTE, units, area.block(), area.code(), offset * 8);
  }

  public static Item oneBit(Area area, int offset, int bit) {
    return new Item(BIT, 1, area.block(), area.code(), offset * 8 + bit);
  }

  /** Empty if an S7-200 has no such area or block. */
  public Optional<Area> area() {
    return Arrays.stream(Area.values())
        .filter(area -> area.code() == areaCode && (area != Area.V || block == area.block()))
        .findFirst();
  }

  public boolean isBit() {
    return transport == BIT;
  }

  /** The first byte, timer or counter. */
  public int offset() {
    return numbered() ? address : address / 8;
  }

  public int bit() {
    return address % 8;
  }

  /** The bytes of data that go with it. */
  public int length() {
    return count
        * switch (transport) {
          case WORD -> 2;
          case DOUBLE_WORD -> 4;
          default -> numbered() ? area().orElseThrow().unitSize() : 1;
        };
  }

  /** {@link Codes#OK}, or the code that a CPU refuses it with whatever its memory holds. */
  int check() {
    if (area().isEmpty() || (isBit() && count != 1)) {
      return Codes.NOT_ALLOWED;
    }
    if (area().orElseThrow().numbered()) {
      return numbered() && count > 0 ? Codes.OK : Codes.NOT_ALLOWED;
    }
    if (!isBit() && transport != BYTE && transport != WORD && transport != DOUBLE_WORD) {
      return Codes.BAD_TYPE;
    }
    return count == 0 || (!isBit() && bit() != 0) ? Codes.OUT_OF_RANGE : Codes.OK;
  }

  boolean numbered() {
    return transport == areaCode && area().filter(Area::numbered).isPresent();
  }

  /** Such as {@code VB100 x4}. */
  @Override
  public String toString() {
    Address.Size size =
        switch (transport) {
          case BIT -> Address.Size.BIT;
          case BYTE -> Address.Size.BYTE;
          case WORD -> Address.Size.WORD;
          case DOUBLE_WORD -> Address.Size.DOUBLE_WORD;
          default -> Address.Size.OPEN;
        };
    String start =
        area()
            .map(area -> new Address(area, size, offset(), isBit() ? bit() : 0).toString())
            .orElse("area %02X block %s byte %s".formatted(areaCode, block, offset()));
    return count == 1 ? start : start + " x" + count;
  }
}
