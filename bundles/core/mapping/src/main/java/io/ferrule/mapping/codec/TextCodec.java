package io.ferrule.mapping.codec;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Order;
import io.ferrule.mapping.value.NumberRange;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/**
 * Text, which ends at the first zero. Spaces at its end are padding, and so are FF bytes, which is
 * what erased flash memory holds.
 *
 * @param length the most bytes of text
 * @param size the bytes that it takes: the length, filled up to whole registers
 */
record TextCodec(int length, int size, Order order, StringEncoding encoding) implements RawCodec {
  private static final byte ERASED = (byte) 0xFF;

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
    if (text.indexOf(0) >= 0 || !encoding.charset().newEncoder().canEncode(text)) {
      throw new BadInput(
          BadInput.quote(text) + " has a character that " + encoding + " text cannot hold");
    }
    if (text.getBytes(encoding.charset()).length > length) {
      String unit = encoding == StringEncoding.LATIN_1 ? "characters" : "bytes of " + encoding;
      throw new BadInput(BadInput.quote(text) + " is longer than " + length + " " + unit);
    }
    return Value.of(text);
  }

  @Override
  public Value read(byte[] bytes, int at) throws BadInput {
    byte[] own = new byte[length];
    for (int index = 0; index < length; index++) {
      own[index] = bytes[at + BytePositions.position(order, index, size)];
    }
    // UTF_16 obeys a byte-order mark, and takes the high byte first if there is none.
    Charset charset =
        encoding == StringEncoding.UTF_16 ? StandardCharsets.UTF_16 : encoding.charset();
    try {
      ByteBuffer text = ByteBuffer.wrap(own, 0, textLength(own));
      return Value.of(charset.newDecoder().decode(text).toString().stripTrailing());
    } catch (CharacterCodingException invalid) {
      throw new BadInput("the text is not " + encoding + "; check the columns encoding and order");
    }
  }

  @Override
  public void write(Value raw, byte[] bytes, int at) {
    byte[] text = raw.toString().getBytes(encoding.charset());
    for (int index = 0; index < size; index++) {
      bytes[at + BytePositions.position(order, index, size)] =
          index < text.length ? text[index] : 0;
    }
  }

  private int textLength(byte[] own) {
    int unit = encoding.unitSize();
    int end = 0;
    while (end < length && !isFilledWith((byte) 0, own, end)) {
      end += unit;
    }
    while (end > 0 && isFilledWith(ERASED, own, end - unit)) {
      end -= unit;
    }
    return end;
  }

  private boolean isFilledWith(byte filler, byte[] own, int unitAt) {
    return own[unitAt] == filler && own[unitAt + encoding.unitSize() - 1] == filler;
  }
}
