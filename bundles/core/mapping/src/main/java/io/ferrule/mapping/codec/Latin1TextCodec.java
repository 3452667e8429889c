package io.ferrule.mapping.codec;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Order;
import io.ferrule.mapping.value.NumberRange;
import java.util.Optional;

/**
 * Latin-1 text, which ends at the first zero byte.
 *
 * @param length the most characters
 * @param size the bytes that it takes: the length, filled up to whole registers
 */
record Latin1TextCodec(int length, int size, Order order) implements RawCodec {

  @Override
  public ValueType valueType() {
    return ValueType.TEXT;
  }

  @Override
  public Optional<NumberRange> range() {
    return Optional.empty();
  }

  @Override
  public Value fit(Value raw) throws BadInput {
    String text = raw.toString();
    if (text.length() > length) {
      throw new BadInput(BadInput.quote(text) + " is longer than " + length + " characters");
    }
    if (text.chars().anyMatch(letter -> letter == 0 || letter > 0xFF)) {
      throw new BadInput(BadInput.quote(text) + " has a character that Latin-1 text cannot hold");
    }
    return Value.of(text);
  }

  @Override
  public Value read(byte[] bytes, int at) {
    StringBuilder text = new StringBuilder(length);
    for (int index = 0; index < length; index++) {
      int letter = bytes[at + BytePositions.position(order, index, size)] & 0xFF;
      if (letter == 0) {
        break;
      }
      text.append((char) letter);
    }
    return Value.of(text.toString().stripTrailing());
  }

  @Override
  public void write(Value raw, byte[] bytes, int at) {
    String text = raw.toString();
    for (int index = 0; index < size; index++) {
      bytes[at + BytePositions.position(order, index, size)] =
          index < text.length() ? (byte) text.charAt(index) : 0;
    }
  }
}
