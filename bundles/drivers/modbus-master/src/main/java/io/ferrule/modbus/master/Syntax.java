package io.ferrule.modbus.master;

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
record Syntax(ModbusSyntax plain) implements AddressSyntax<Syntax.Spot> {
  private static final String VERIFY = "verify";

  record Spot(Address address, Verify verify) {}

  @Override
  public Spot parse(String text, Conversion conversion, Access access) throws BadInput {
    return new Spot(plain.parse(text, conversion, access), Verify.NO);
  }

  @Override
  public Spot next(Spot spot, Conversion conversion) throws BadInput {
    return new Spot(plain.next(spot.address(), conversion), spot.verify());
  }

  @Override
  public String format(Spot spot) {
    return plain.format(spot.address());
  }

  @Override
  public int cellSize(Spot spot) {
    return plain.cellSize(spot.address());
  }

  @Override
  public Set<String> columns() {
    return Set.of(VERIFY);
  }

  @Override
  public Spot withColumns(Spot spot, Cells cells) throws BadInput {
    return new Spot(spot.address(), cells.optional(VERIFY, Syntax::verify).orElse(Verify.NO));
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
