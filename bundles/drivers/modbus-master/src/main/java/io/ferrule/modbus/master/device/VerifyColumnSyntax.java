package io.ferrule.modbus.master.device;

import io.ferrule.api.point.Access;
import io.ferrule.mapping.AddressSyntax;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Cells;
import io.ferrule.mapping.Conversion;
import io.ferrule.mapping.Parsers;
import io.ferrule.modbus.Address;
import io.ferrule.modbus.ModbusSyntax;
import io.ferrule.polling.Verify;
import java.util.Set;

/** Modbus addresses, with the column {@code verify}. */
record VerifyColumnSyntax(ModbusSyntax plain)
    implements AddressSyntax<VerifyColumnSyntax.RowAddress> {
  private static final String VERIFY = "verify";

  record RowAddress(Address address, Verify verify) {}

  @Override
  public RowAddress parse(String text, Conversion conversion, Access access) throws BadInput {
    return new RowAddress(plain.parse(text, conversion, access), Verify.NO);
  }

  @Override
  public RowAddress next(RowAddress row, Conversion conversion) throws BadInput {
    return new RowAddress(plain.next(row.address(), conversion), row.verify());
  }

  @Override
  public String format(RowAddress row) {
    return plain.format(row.address());
  }

  @Override
  public int cellSize(RowAddress row) {
    return plain.cellSize(row.address());
  }

  @Override
  public Set<String> columns() {
    return Set.of(VERIFY);
  }

  @Override
  public RowAddress withColumns(RowAddress row, Cells cells) throws BadInput {
    return new RowAddress(
        row.address(), cells.optional(VERIFY, VerifyColumnSyntax::verify).orElse(Verify.NO));
  }

  private static Verify verify(String text) throws BadInput {
    if (text.equalsIgnoreCase("tolerate")) {
      return Verify.TOLERATE;
    }
    try {
      return Parsers.flag().parse(text) ? Verify.YES : Verify.NO;
    } catch (BadInput bad) {
      throw BadInput.expected("yes, no or tolerate", text);
    }
  }
}
