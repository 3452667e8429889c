package io.ferrule.modbus.master;

import io.ferrule.api.point.Value;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Conversion;
import io.ferrule.modbus.Area;
import io.ferrule.modbus.ModbusSyntax;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where a point is in the device, and how its bytes are read. */
record Place(Area area, int start, Conversion conversion) {
  int count() {
    return ModbusSyntax.span(area, conversion);
  }

  /** The first address after it. */
  int end() {
    return start + count();
  }

  /** Its own bytes of a read's reply, which began at an address; for a bit, 0 or 1. */
  byte[] cut(byte[] reply, int from) {
    int index = start - from;
    if (area.bits()) {
      return new byte[] {(byte) ((reply[Query.DATA_AT + index / 8] >> (index % 8)) & 1)};
    }
    int at = Query.DATA_AT + 2 * index;
    return Arrays.copyOfRange(reply, at, at + 2 * count());
  }

  /** A command's bytes, with zero in the bits that are not its own. */
  byte[] encode(@Nullable Value value) throws BadInput {
    if (value == null) {
      throw new BadInput("a Modbus device has no command to release");
    }
    byte[] bytes = new byte[area.bytesFor(count())];
    conversion.encode(value, bytes, 0);
    return bytes;
  }

  /** The bits that it has of the register or coil at one of its addresses. */
  int mask(int address) {
    return conversion.isBitField()
        ? (int) (conversion.mask() >>> (Short.SIZE * (end() - 1 - address))) & 0xFFFF
        : 0xFFFF;
  }

  /** Whether its registers have bits that a write must leave alone. */
  boolean shares() {
    return IntStream.range(start, end()).anyMatch(address -> mask(address) != 0xFFFF);
  }
}
