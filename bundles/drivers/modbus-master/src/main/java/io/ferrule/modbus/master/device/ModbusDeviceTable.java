package io.ferrule.modbus.master.device;

import io.ferrule.api.config.Settings;
import io.ferrule.api.point.Access;
import io.ferrule.mapping.DeviceRow;
import io.ferrule.mapping.DeviceTable;
import io.ferrule.modbus.Address;
import io.ferrule.modbus.ModbusSyntax;
import io.ferrule.modbus.pdu.request.WriteMultipleRegistersRequest;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Verify;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads a device's table, and checks its rows against what Modbus allows and each other. */
public final class ModbusDeviceTable {

  private final Map<Address, List<WrittenBits>> writtenBits = new HashMap<>();

  /** The bits that a row writes at one address. */
  private record WrittenBits(DeviceRow<VerifyColumnSyntax.RowAddress> row, int mask) {}

  private ModbusDeviceTable() {}

  public static List<FieldPoint<PointAddress>> read(Settings settings, int base) {
    VerifyColumnSyntax syntax = new VerifyColumnSyntax(new ModbusSyntax(base));
    return DeviceTable.read(settings, syntax).stream().map(new ModbusDeviceTable()::check).toList();
  }

  private FieldPoint<PointAddress> check(DeviceRow<VerifyColumnSyntax.RowAddress> row) {
    Address address = row.address().address();
    Verify verify = row.address().verify();
    PointAddress pointAddress =
        new PointAddress(address.area(), address.offset(), row.conversion());
    int most =
        row.access().writable()
            ? WriteMultipleRegistersRequest.MAX_QUANTITY
            : pointAddress.area().mostRead();
    if (pointAddress.count() > most) {
      row.error(
          "%s takes %s registers, and one request holds %s; split it into several rows"
              .formatted(row.conversion().type(), pointAddress.count(), most));
    } else if (verify != Verify.NO && row.access() != Access.READ_WRITE) {
      row.error("verify needs a row that is both written and read; set its access to rw");
    } else if (row.access().writable()) {
      checkOverlap(row, pointAddress);
    }
    return new FieldPoint<>(row.info(), pointAddress, row.interval(), row.writeLimit(), verify);
  }

  private void checkOverlap(
      DeviceRow<VerifyColumnSyntax.RowAddress> row, PointAddress pointAddress) {
    for (int at = pointAddress.start(); at < pointAddress.end(); at++) {
      List<WrittenBits> here =
          writtenBits.computeIfAbsent(
              new Address(pointAddress.area(), at), absent -> new ArrayList<>(1));
      int mask = pointAddress.mask(at);
      for (WrittenBits other : here) {
        if ((other.mask() & mask) != 0) {
          row.error(
              "%s at %s overlaps %s in line %s, and both can be written; set one's access to r"
                  .formatted(
                      row.name(), row.info().address(), other.row().name(), other.row().line()));
          return;
        }
      }
      here.add(new WrittenBits(row, mask));
    }
  }
}
