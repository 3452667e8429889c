package io.ferrule.modbus;

import io.ferrule.api.point.Access;
import io.ferrule.mapping.AddressSyntax;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Conversion;
import io.ferrule.mapping.Parsers;

/**
 * Modbus addresses in a table.
 *
 * @param base the number that users give an area's first address
 */
public record ModbusSyntax(int base) implements AddressSyntax<Address> {
  /** How many addresses a value takes. */
  public static int span(Area area, Conversion conversion) {
    return area.bits() ? 1 : (conversion.size() + 1) / 2;
  }

  @Override
  public Address parse(String text, Conversion conversion, Access access) throws BadInput {
    Address address = Address.parse(text, base);
    Area area = address.area();
    if (area.bits() && (!conversion.type().isBool() || conversion.isBitField())) {
      throw new BadInput(format(address) + " is one bit, so it takes the type bool and no bit");
    }
    if (access.writable() && !area.writable()) {
      throw new BadInput(
          "Modbus cannot write to %s; use %s:N, or the access r"
              .formatted(format(address), Parsers.word(area.bits() ? Area.COIL : Area.HOLDING)));
    }
    return fitting(address, conversion);
  }

  @Override
  public Address next(Address address, Conversion conversion) throws BadInput {
    Area area = address.area();
    return fitting(new Address(area, address.offset() + span(area, conversion)), conversion);
  }

  @Override
  public String format(Address address) {
    return address.print(base);
  }

  @Override
  public int cellSize(Address address) {
    return address.area().bytesFor(1);
  }

  private Address fitting(Address address, Conversion conversion) throws BadInput {
    if (address.offset() + span(address.area(), conversion) > Area.SIZE) {
      throw new BadInput(
          "the row runs past the last address, "
              + format(new Address(address.area(), Area.SIZE - 1)));
    }
    return address;
  }
}
