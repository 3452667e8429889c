package io.ferrule.modbus.slave.table;

import static io.ferrule.modbus.ExceptionCode.ILLEGAL_DATA_ADDRESS;
import static io.ferrule.modbus.ExceptionCode.ILLEGAL_DATA_VALUE;

import io.ferrule.api.point.Write;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.ServerRow;
import io.ferrule.modbus.Address;
import io.ferrule.modbus.Area;
import io.ferrule.modbus.Refusal;
import io.ferrule.modbus.pdu.request.WriteRequest;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;

/**
 * Converts the data of a write request into point values. One bad value refuses the whole request.
 */
public final class WriteValueMapper {
  private WriteValueMapper() {}

  /** The rows that fill a range exactly. */
  public static List<ServerRow<Address>> rows(RegisterMap map, Area area, int start, int count)
      throws Refusal {
    List<ServerRow<Address>> rows = map.writable(area).overlapping(start, count);
    OptionalInt unmapped = AreaRowIndex.firstUnmapped(rows, start, count);
    if (unmapped.isPresent()) {
      int at = unmapped.getAsInt();
      List<ServerRow<Address>> there = map.readable(area).overlapping(at, 1);
      throw there.isEmpty()
          ? new Refusal(ILLEGAL_DATA_ADDRESS, "the table has nothing at " + map.address(area, at))
          : readOnly(map, there.get(0));
    }
    for (ServerRow<Address> row : rows) {
      if (RowAddresses.start(row) < start || RowAddresses.end(row) > start + count) {
        throw new Refusal(
            ILLEGAL_DATA_ADDRESS,
            "only part of " + map.describe(row) + " was written; write all of it with function 16");
      }
    }
    return rows;
  }

  public static List<Write> values(RegisterMap map, WriteRequest write) throws Refusal {
    Area area = write.area();
    ByteBuffer data = write.data();
    int cell = area.bytesFor(1);
    byte[] image = new byte[write.quantity() * cell];
    for (int i = 0; i < image.length; i++) {
      image[i] =
          area.bits() ? (byte) ((data.get(i / Byte.SIZE) >> (i % Byte.SIZE)) & 1) : data.get(i);
    }
    List<Write> values = new ArrayList<>();
    for (ServerRow<Address> row : rows(map, area, write.address(), write.quantity())) {
      values.add(value(map, row, image, (RowAddresses.start(row) - write.address()) * cell));
    }
    return values;
  }

  public static Write value(RegisterMap map, ServerRow<Address> row, byte[] image, int at)
      throws Refusal {
    try {
      return row.decodeWrite(image, at);
    } catch (BadInput bad) {
      throw new Refusal(ILLEGAL_DATA_VALUE, map.describe(row) + ": " + bad.getMessage());
    }
  }

  public static Refusal readOnly(RegisterMap map, ServerRow<Address> row) {
    if (row.constant().isPresent()) {
      return new Refusal(ILLEGAL_DATA_ADDRESS, map.describe(row) + " cannot be written");
    }
    return new Refusal(
        ILLEGAL_DATA_ADDRESS,
        "%s is read-only; %s:%d would need the access rw"
            .formatted(map.describe(row), row.file(), row.line()));
  }
}
