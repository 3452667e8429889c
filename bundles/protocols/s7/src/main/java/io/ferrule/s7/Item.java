package io.ferrule.s7;

import io.ferrule.s7.codec.PduCodes;
import java.util.Arrays;
import java.util.Optional;

/**
 * The address of one item in a read or write, with the same fields as on the wire.
 *
 * @param transport the transport size: bits, bytes, words, double words, timers or counters
 * @param address in bits, or the number of a timer or counter
 */
public record Item(int transport, int count, int block, int areaCode, int address) {

  /** An item for consecutive bytes, timers or counters. */
  public static Item run(Area area, int offset, int units) {
    if (area.numbered()) {
      return new Item(area.code(), units, 0, area.code(), offset);
    }
    return area.analog()
        ? new Item(PduCodes.ITEM_WORD, units / 2, 0, area.code(), offset * 8)
        : new Item(PduCodes.ITEM_BYTE, units, area.block(), area.code(), offset * 8);
  }

  public static Item oneBit(Area area, int offset, int bit) {
    return new Item(PduCodes.ITEM_BIT, 1, area.block(), area.code(), offset * 8 + bit);
  }

  /** Empty if an S7-200 has no such area or block. */
  public Optional<Area> area() {
    return Arrays.stream(Area.values())
        .filter(area -> area.code() == areaCode && (area != Area.V || block == area.block()))
        .findFirst();
  }

  public boolean isBit() {
    return transport == PduCodes.ITEM_BIT;
  }

  /** The first byte, timer or counter. */
  public int offset() {
    return numbered() ? address : address / 8;
  }

  public int bit() {
    return address % 8;
  }

  /** The length of its data in bytes. */
  public int length() {
    return count
        * switch (transport) {
          case PduCodes.ITEM_WORD -> 2;
          case PduCodes.ITEM_DOUBLE_WORD -> 4;
          default -> numbered() ? area().orElseThrow().unitSize() : 1;
        };
  }

  boolean numbered() {
    return transport == areaCode && area().filter(Area::numbered).isPresent();
  }

  /** Such as {@code VB100 x4}. */
  @Override
  public String toString() {
    Address.Size size =
        switch (transport) {
          case PduCodes.ITEM_BIT -> Address.Size.BIT;
          case PduCodes.ITEM_BYTE -> Address.Size.BYTE;
          case PduCodes.ITEM_WORD -> Address.Size.WORD;
          case PduCodes.ITEM_DOUBLE_WORD -> Address.Size.DOUBLE_WORD;
          default -> Address.Size.OPEN;
        };
    String start =
        area()
            .map(area -> new Address(area, size, offset(), isBit() ? bit() : 0).toString())
            .orElse("area %02X block %s byte %s".formatted(areaCode, block, offset()));
    return count == 1 ? start : start + " x" + count;
  }
}
