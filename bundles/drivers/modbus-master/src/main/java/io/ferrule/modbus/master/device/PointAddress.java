package io.ferrule.modbus.master.device;

import io.ferrule.api.point.Value;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Conversion;
import io.ferrule.modbus.Area;
import io.ferrule.modbus.ModbusSyntax;
import io.ferrule.modbus.pdu.request.ReadRequest;
import io.ferrule.modbus.pdu.response.ReadResponse;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where a point is in the device, and how its bytes are read. */
public record PointAddress(Area area, int start, Conversion conversion) {
  public int count() {
    return ModbusSyntax.span(area, conversion);
  }

  /** The first address after the point. */
  public int end() {
    return start + count();
  }

  /** The request that reads just this point. */
  public ReadRequest readRequest() {
    return ReadRequest.of(area, start, count());
  }

  /**
   * The point's bytes in a response; for a coil or discrete input, one byte of 0 or 1.
   *
   * @param from the starting address of the read
   */
  public byte[] extract(ReadResponse response, int from) {
    int index = start - from;
    if (area.bits()) {
      return new byte[] {(byte) (response.bit(index) ? 1 : 0)};
    }
    byte[] bytes = new byte[area.bytesFor(count())];
    response.data().get(area.bytesFor(index), bytes);
    return bytes;
  }

  /** Encodes a value to write. Bits that do not belong to the point are zero. */
  public byte[] encode(@Nullable Value value) throws BadInput {
    if (value == null) {
      throw new BadInput("a Modbus point cannot be released; write a value instead");
    }
    byte[] bytes = new byte[area.bytesFor(count())];
    conversion.encode(value, bytes, 0);
    return bytes;
  }

  /** The bits that belong to the point at one of its addresses. */
  public int mask(int address) {
    return conversion.isBitField()
        ? (int) (conversion.mask() >>> (Short.SIZE * (end() - 1 - address))) & 0xFFFF
        : 0xFFFF;
  }

  /** Whether its registers have other bits, which a write must not change. */
  public boolean sharesRegister() {
    return IntStream.range(start, end()).anyMatch(address -> mask(address) != 0xFFFF);
  }

  /** Whether the two have a bit in common. */
  public boolean overlaps(PointAddress other) {
    return area == other.area
        && IntStream.range(Math.max(start, other.start), Math.min(end(), other.end()))
            .anyMatch(address -> (mask(address) & other.mask(address)) != 0);
  }
}
