package io.ferrule.mapping;

import io.ferrule.api.point.Access;

/** Addresses of 16-bit registers, as plain numbers. */
public class RegisterSyntax implements AddressSyntax<Integer> {
  private static final int LAST = 999_999;

  @Override
  public Integer parse(String text, Conversion conversion, Access access) throws BadInput {
    return Parsers.integer(0, LAST).parse(text);
  }

  @Override
  public Integer next(Integer address, Conversion conversion) throws BadInput {
    int next = address + conversion.size() / 2;
    if (next > LAST) {
      throw new BadInput("runs past the last register");
    }
    return next;
  }

  @Override
  public String format(Integer address) {
    return address.toString();
  }

  @Override
  public int cellSize(Integer address) {
    return 2;
  }
}
