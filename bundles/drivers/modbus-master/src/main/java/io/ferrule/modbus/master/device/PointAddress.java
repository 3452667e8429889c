package io.ferrule.modbus.master.device;

import io.ferrule.api.point.Value;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Conversion;
import io.ferrule.modbus.Area;
import io.ferrule.modbus.ModbusSyntax;
import io.ferrule.modbus.master.link.PreparedRequest;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where a point is in the device, and how its bytes are read. */
public record PointAddress(Area area, int start, Conversion conversion) {
  public int count() {
    return ModbusSyntax.span(area, conversion);
  }

  /** The first address after it. */
  public int end() {
    return start + count();
  }

  /** Its own bytes of a read's reply, which began at an address; for a bit, 0 or 1. */
  public byte[] extract(byte[] reply, int from) {
    int index = start - from;
    if (area.bits()) {
      return new byte[] {(byte) ((reply[PreparedRequest.DATA_AT + index / 8] >> (index % 8)) & 1)};
    }
    int at = PreparedRequest.DATA_AT + 2 * index;
    return Arrays.copyOfRange(reply, at, at + 2 * count());
  }

  /** A command's bytes, with zero in the bits that are not its own. */
  public byte[] encode(@Nullable Value value) throws BadInput {
    if (value == null) {
      throw new BadInput("a Modbus device has no command to release");
    }
    byte[] bytes = new byte[area.bytesFor(count())];
    conversion.encode(value, bytes, 0);
    return bytes;
  }

  /** The bits that it has of the register or coil at one of its addresses. */
  public int mask(int address) {
    return conversion.isBitField()
        ? (int) (conversion.mask() >>> (Short.SIZE * (end() - 1 - address))) & 0xFFFF
        : 0xFFFF;
  }

  /** Whether its registers have bits that a write must leave alone. */
  public boolean sharesRegister() {
    return IntStream.range(start, end()).anyMatch(address -> mask(address) != 0xFFFF);
  }
}
