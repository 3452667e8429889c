package io.ferrule.modbus.master.device;

import io.ferrule.api.point.Value;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Conversion;
import io.ferrule.modbus.Area;
import io.ferrule.modbus.ExceptionCode;
import io.ferrule.modbus.pdu.request.WriteMultipleCoilsRequest;
import io.ferrule.modbus.pdu.request.WriteMultipleRegistersRequest;
import io.ferrule.modbus.pdu.response.ReadResponse;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where a point is in the device, and how its bytes are read.
 *
 * @param cellSize the bytes at one address: 1 for a coil or discrete input, 2 or 4 for a register
 * @param reference the reference in the table, such as 40084, if that could also be an address;
 *     else 0
 */
public record PointAddress(
    Area area, int start, Conversion conversion, int cellSize, int reference) {
  static final String ADDRESSES_ADVICE =
      "if %s is the register's address, set addresses = holding or input";

  public int count() {
    return (conversion.size() + cellSize - 1) / cellSize;
  }

  /** The most addresses like this one that a request may read. */
  public int mostRead() {
    return area.bits() ? area.mostRead() : area.mostRead() * Short.BYTES / cellSize;
  }

  /** The most addresses like this one that a request may write. */
  public int mostWritten() {
    return area.bits()
        ? WriteMultipleCoilsRequest.MAX_QUANTITY
        : WriteMultipleRegistersRequest.MAX_QUANTITY * Short.BYTES / cellSize;
  }

  /** Whether one request can have both. */
  public boolean isLike(PointAddress other) {
    return area == other.area && cellSize == other.cellSize;
  }

  /** What to add to the text of this exception code; often nothing. */
  public String refusalAdvice(int code, int base) {
    return reference == 0 || code != ExceptionCode.ILLEGAL_DATA_ADDRESS.code()
        ? ""
        : "; the reference %s means %s; %s"
            .formatted(
                reference, area.range(start + base, 1), ADDRESSES_ADVICE.formatted(reference));
  }

  /** The first address after the point. */
  public int end() {
    return start + count();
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
    byte[] bytes = new byte[count() * cellSize];
    response.data().get(index * cellSize, bytes);
    return bytes;
  }

  /** Encodes a value to write. Bits that do not belong to the point are zero. */
  public byte[] encode(@Nullable Value value) throws BadInput {
    if (value == null) {
      throw new BadInput("a Modbus point cannot be released; write a value instead");
    }
    byte[] bytes = new byte[count() * cellSize];
    conversion.encode(value, bytes, 0);
    return bytes;
  }

  /** The bits that belong to the point at one of its addresses. */
  public int mask(int address) {
    int bits = cellSize * Byte.SIZE;
    int all = -1 >>> (Integer.SIZE - bits);
    return conversion.isBitField()
        ? (int) (conversion.mask() >>> (bits * (end() - 1 - address))) & all
        : all;
  }

  /** Whether the two have a bit in common. */
  public boolean overlaps(PointAddress other) {
    return area == other.area
        && IntStream.range(Math.max(start, other.start), Math.min(end(), other.end()))
            .anyMatch(address -> (mask(address) & other.mask(address)) != 0);
  }
}
