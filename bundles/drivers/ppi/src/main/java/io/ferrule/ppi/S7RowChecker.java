package io.ferrule.ppi;

import io.ferrule.mapping.Conversion;
import io.ferrule.mapping.DeviceRow;
import io.ferrule.polling.FieldPoint;
import io.ferrule.s7.Address;
import io.ferrule.s7.Area;
import io.ferrule.s7.Job;

/** Checks a table's rows against what an S7-200 allows. */
final class S7RowChecker {
  private static final int READ_ONLY_SM_BYTES = 30;

  private S7RowChecker() {}

  static FieldPoint<S7Variable> check(DeviceRow<Address> row) {
    Address address = row.address();
    Conversion conversion = row.conversion();
    boolean writable = row.access().writable();
    int most = PduPacker.room(Job.USUAL_PDU, writable);
    if (writable && readOnly(address)) {
      row.error(address + " cannot be written in an S7-200; set its access to r");
    } else if (writable && conversion.isBitField() && Long.bitCount(conversion.mask()) > 1) {
      row.error(
          "several bits cannot be written without changing their neighbours; give each a row");
    } else if (conversion.size() > most) {
      row.error(conversion.type() + " is too long for one request, which holds " + most + " bytes");
    } else if (address.area() == Area.AQ && row.access().readable()) {
      row.warning("an S7-200 may refuse to read " + address + "; if so, set its access to w");
    }
    return new FieldPoint<>(
        row.info(), new S7Variable(address, conversion), row.interval(), row.writeLimit());
  }

  private static boolean readOnly(Address address) {
    return switch (address.area()) {
      case I, AI, T, C, HC -> true;
      case SM -> address.offset() < READ_ONLY_SM_BYTES;
      default -> false;
    };
  }
}
