package io.ferrule.example.textbox;

import io.ferrule.api.point.Access;
import io.ferrule.mapping.AddressSyntax;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Conversion;
import io.ferrule.mapping.Parsers;

/** In a table, an address is a channel's number. */
final class TextBoxAddressSyntax implements AddressSyntax<Integer> {
  private static final int LAST = 99;

  @Override
  public Integer parse(String text, Conversion conversion, Access access) throws BadInput {
    if (!conversion.type().isInteger()) {
      throw new BadInput("a channel holds a whole number; expected a type such as int16");
    }
    return Parsers.integer(1, LAST).parse(text);
  }

  @Override
  public Integer next(Integer channel, Conversion conversion) throws BadInput {
    if (channel == LAST) {
      throw new BadInput("there is no channel after " + LAST);
    }
    return channel + 1;
  }

  @Override
  public String format(Integer channel) {
    return channel.toString();
  }
}
