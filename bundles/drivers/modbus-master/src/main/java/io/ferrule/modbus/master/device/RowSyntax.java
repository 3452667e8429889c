package io.ferrule.modbus.master.device;

import io.ferrule.api.config.Settings;
import io.ferrule.api.point.Access;
import io.ferrule.mapping.AddressSyntax;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Cells;
import io.ferrule.mapping.Conversion;
import io.ferrule.mapping.DataType;
import io.ferrule.mapping.Keys;
import io.ferrule.mapping.Parsers;
import io.ferrule.modbus.Address;
import io.ferrule.modbus.Area;
import io.ferrule.modbus.ModbusSyntax;
import io.ferrule.polling.Verify;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The addresses of a device's table, by its keys {@code base}, {@code addresses} and {@code
 * register.bits}, and with the column {@code verify}.
 *
 * @param wide whether a register has 32 bits
 */
record RowSyntax(ModbusSyntax plain, BareNumbers bareNumbers, boolean wide)
    implements AddressSyntax<RowSyntax.RowAddress> {
  private static final String VERIFY = "verify";
  private static final Pattern BARE_NUMBER = Pattern.compile("(?i)[0-9]+|0x[0-9a-f]+");
  private static final Pattern COULD_BE_ADDRESS =
      Pattern.compile("[1-9][0-9]{0,4}|0|0x\\p{XDigit}{1,4}");
  private static final Pattern SHORT_REFERENCE = Pattern.compile("[134][0-9]{4}");

  /** What an address means that is only a number. */
  enum BareNumbers {
    REFERENCES,
    HOLDING,
    INPUT
  }

  /** See {@link PointAddress} for the cell size and the reference. */
  record RowAddress(Address address, int cellSize, int reference, Verify verify) {
    PointAddress with(Conversion conversion) {
      return new PointAddress(address.area(), address.offset(), conversion, cellSize, reference);
    }
  }

  static RowSyntax read(Settings settings, int base) {
    Keys keys = new Keys(settings);
    return new RowSyntax(
        new ModbusSyntax(base),
        keys.choice("addresses", BareNumbers.REFERENCES),
        keys.get("register.bits", "16", RowSyntax::isWide));
  }

  @Override
  public RowAddress parse(String text, Conversion conversion, Access access) throws BadInput {
    boolean named = bareNumbers != BareNumbers.REFERENCES && BARE_NUMBER.matcher(text).matches();
    Address address;
    try {
      address =
          plain.parse(named ? Parsers.word(bareNumbers) + ":" + text : text, conversion, access);
    } catch (BadInput bad) {
      throw named || !COULD_BE_ADDRESS.matcher(text).matches()
          ? bad
          : new BadInput(bad.getMessage() + "; " + PointAddress.ADDRESSES_ADVICE.formatted(text));
    }
    int reference = !named && SHORT_REFERENCE.matcher(text).matches() ? Integer.parseInt(text) : 0;
    return new RowAddress(address, cellSize(address, conversion.type()), reference, Verify.NO);
  }

  @Override
  public RowAddress next(RowAddress row, Conversion conversion) throws BadInput {
    int count = row.with(conversion).count();
    Address next = new Address(row.address().area(), row.address().offset() + count);
    if (next.offset() + count > Area.SIZE) {
      throw new BadInput(
          "the row runs past the last address, "
              + plain.format(new Address(next.area(), Area.SIZE - 1)));
    }
    int reference = row.reference() == 0 ? 0 : row.reference() + count;
    return new RowAddress(next, row.cellSize(), reference, row.verify());
  }

  @Override
  public String format(RowAddress row) {
    return plain.format(row.address());
  }

  @Override
  public int cellSize(RowAddress row) {
    return row.cellSize();
  }

  /** Enron devices have 16-bit registers too, so a 16-bit type keeps its size. */
  private int cellSize(Address address, DataType type) throws BadInput {
    if (!wide || address.area().bits() || (type.size() == Short.BYTES && !type.isText())) {
      return plain.cellSize(address);
    }
    if (!type.isText() && type.size() > 1 && type.size() % Integer.BYTES != 0) {
      throw new BadInput("with register.bits = 32, a " + type + " does not fill whole registers");
    }
    return Integer.BYTES;
  }

  @Override
  public Set<String> columns() {
    return Set.of(VERIFY);
  }

  @Override
  public RowAddress withColumns(RowAddress row, Cells cells) throws BadInput {
    Verify verify = cells.optional(VERIFY, RowSyntax::verify).orElse(Verify.NO);
    return new RowAddress(row.address(), row.cellSize(), row.reference(), verify);
  }

  private static boolean isWide(String text) throws BadInput {
    if (!text.matches("16|32")) {
      throw BadInput.expected("16 or 32", text);
    }
    return text.equals("32");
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
