package io.ferrule.modbus.slave.unit;

import io.ferrule.api.point.Reading;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Conversion;
import io.ferrule.mapping.ServerRow;
import io.ferrule.modbus.Address;
import io.ferrule.modbus.Area;
import io.ferrule.modbus.ExceptionCode;
import io.ferrule.modbus.Refusal;
import io.ferrule.modbus.pdu.request.MaskWriteRegisterRequest;
import io.ferrule.modbus.slave.table.RegisterMap;
import io.ferrule.modbus.slave.table.RowAddresses;
import io.ferrule.modbus.slave.table.WriteValueMapper;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Carries out function 22, Mask Write Register. Only points with a bit to set are written. A point
 * that keeps some of its bits needs a good reading of them, because a last value or a fallback
 * would write what nobody asked for.
 */
final class MaskWriteOperation {
  private final RegisterMap map;
  private final MaskWriteRegisterRequest request;
  private final List<ServerRow<Address>> changed = new ArrayList<>();
  private final List<ServerRow<Address>> partlyKept = new ArrayList<>();

  /** A point, and how the register's bits stand for it. One mask does the same to equal targets. */
  record Target(String point, Conversion conversion) {
    static Target of(ServerRow<Address> row) {
      return new Target(row.point(), row.conversion());
    }
  }

  MaskWriteOperation(RegisterMap map, MaskWriteRegisterRequest request) throws Refusal {
    this.map = map;
    this.request = request;
    int address = request.address();
    int set = ~request.andMask() & 0xFFFF;
    int unwritable = set;
    for (ServerRow<Address> row : WriteValueMapper.rows(map, Area.HOLDING, address, 1)) {
      int bits = RowAddresses.maskAt(row, address);
      unwritable &= ~bits;
      if ((bits & set) != 0) {
        changed.add(row);
        if ((bits & ~set) != 0) {
          partlyKept.add(row);
        }
      }
    }
    for (ServerRow<Address> row : map.readable(Area.HOLDING).overlapping(address, 1)) {
      if ((RowAddresses.maskAt(row, address) & unwritable) != 0) {
        throw WriteValueMapper.readOnly(map, row);
      }
    }
    if (changed.isEmpty() && set != 0) {
      throw new Refusal(
          ExceptionCode.ILLEGAL_DATA_ADDRESS,
          "the table has nothing in bits %04X of %s"
              .formatted(set, map.address(Area.HOLDING, address)));
    }
  }

  void leaveOut(Set<Target> done) {
    changed.removeIf(row -> done.contains(Target.of(row)));
    partlyKept.retainAll(changed);
  }

  List<Target> targets() {
    return changed.stream().map(Target::of).toList();
  }

  /** The points whose readings {@link #values} needs. */
  List<String> pointsToRead() {
    return partlyKept.stream().map(ServerRow::point).toList();
  }

  List<Write> values(List<Reading> readings) throws Refusal {
    ByteBuffer register = ByteBuffer.allocate(2);
    for (int i = 0; i < partlyKept.size(); i++) {
      ServerRow<Address> row = partlyKept.get(i);
      Value value = readings.get(i).value();
      if (!readings.get(i).good() || value == null) {
        throw ReadRangeImage.notGood(map.describe(row), readings.get(i));
      }
      try {
        row.conversion().encode(value, register.array(), 0);
      } catch (BadInput misfit) {
        throw new Refusal(
            ExceptionCode.DEVICE_FAILURE, map.describe(row) + ": " + misfit.getMessage());
      }
    }
    register.putShort(0, (short) request.applyTo(register.getShort(0)));
    List<Write> values = new ArrayList<>();
    for (ServerRow<Address> row : changed) {
      values.add(WriteValueMapper.value(map, row, register.array(), 0));
    }
    return values;
  }
}
