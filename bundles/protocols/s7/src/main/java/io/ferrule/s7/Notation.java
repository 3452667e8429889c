package io.ferrule.s7;

import io.ferrule.api.point.Access;
import io.ferrule.mapping.AddressSyntax;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Conversion;
import io.ferrule.mapping.DataType;
import io.ferrule.s7.Address.Size;

/** Siemens addresses in a table, where a row's type must suit its address's size. */
public final class Notation implements AddressSyntax<Address> {
  @Override
  public Address parse(String text, Conversion conversion, Access access) throws BadInput {
    Address address = Address.parse(text);
    if (address.area().numbered()) {
      checkNumbered(address, conversion);
      return address;
    }
    if (address.size() == Size.BIT) {
      if (!conversion.type().isBool() || conversion.isBitField()) {
        throw new BadInput(address + " is one bit; expected the type bool, and no bit column");
      }
      return address;
    }
    if (conversion.type().isBool() && !conversion.isBitField()) {
      throw new BadInput(
          "a bool needs a bit: write an address such as V10.3, or fill in the bit column");
    }
    return sized(address, conversion);
  }

  @Override
  public Address next(Address address, Conversion conversion) throws BadInput {
    int offset = address.offset();
    int bit = 0;
    if (address.size() == Size.BIT) {
      bit = (address.bit() + 1) % Byte.SIZE;
      offset += bit == 0 ? 1 : 0;
    } else {
      offset += address.area().numbered() ? 1 : conversion.size();
    }
    if (offset > Address.LAST) {
      throw new BadInput("no address follows " + address);
    }
    return new Address(address.area(), address.size(), offset, bit);
  }

  @Override
  public String format(Address address) {
    return address.toString();
  }

  @Override
  public int cellSize(Address address) {
    return switch (address.size()) {
      case WORD -> 2;
      case DOUBLE_WORD -> 4;
      default -> 1;
    };
  }

  private static Address sized(Address address, Conversion conversion) throws BadInput {
    DataType type = conversion.type();
    // Text and 64-bit values have no size letter, so they are named by their first byte.
    Size wanted =
        switch (type.isText() ? 1 : type.size()) {
          case 2 -> Size.WORD;
          case 4 -> Size.DOUBLE_WORD;
          default -> Size.BYTE;
        };
    Address suitable = new Address(address.area(), wanted, address.offset(), 0);
    if (address.size() == Size.OPEN) {
      return suitable;
    }
    if (address.size() == wanted || (conversion.isBitField() && type.size() == 1)) {
      return address;
    }
    String advice = address.area().analog() ? "" : "write " + suitable + ", or ";
    String types =
        switch (address.size()) {
          case WORD -> "int16 or uint16";
          case DOUBLE_WORD -> "int32, uint32 or float32";
          default -> "int8 or uint8";
        };
    throw new BadInput(
        "%s does not suit the type %s; %suse %s".formatted(address, type, advice, types));
  }

  private static void checkNumbered(Address address, Conversion conversion) throws BadInput {
    DataType type = conversion.type();
    int size = type.isInteger() ? type.size() : 0;
    boolean suits =
        switch (address.area()) {
          case T -> type.isBool() || size == 2 || size == 4;
          case C -> type.isBool() || size == 2;
          default -> size == 4;
        };
    if (!suits || conversion.isBitField()) {
      String types =
          address.area() == Area.HC ? "int32" : "int16 for its value or bool for its bit";
      throw new BadInput(address + " takes the type " + types + ", and no bit column");
    }
  }
}
