package io.ferrule.ppi.slave;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.ServerRow;
import io.ferrule.s7.Address;
import io.ferrule.s7.Bytes;
import io.ferrule.s7.Item;

/** The bytes or bits that one table row occupies in the station's memory. */
record MappedVariable(ServerRow<Address> row) {
  private static final int WHOLE_BYTE = 0xFF;

  int start() {
    return row.address().offset();
  }

  int end() {
    return start() + row.conversion().size();
  }

  /** The mask of its bits in the byte at an offset between its start and its end. */
  int mask(int offset) {
    if (isBit()) {
      return 1 << row.address().bit();
    }
    return row.conversion().isBitField()
        ? (int) (row.conversion().mask() >>> (Byte.SIZE * (end() - 1 - offset))) & WHOLE_BYTE
        : WHOLE_BYTE;
  }

  /** The mask of an item's bits in the byte at an offset. */
  static int mask(Item item, int offset) {
    if (offset < item.offset() || offset >= item.offset() + item.length()) {
      return 0;
    }
    return item.isBit() ? 1 << item.bit() : WHOLE_BYTE;
  }

  boolean within(Item item) {
    for (int offset = start(); offset < end(); offset++) {
      if ((mask(offset) & ~mask(item, offset)) != 0) {
        return false;
      }
    }
    return true;
  }

  /**
   * Encodes a value into an image that starts at byte {@code from}. Bytes outside the image are
   * left out.
   */
  void encodeInto(Value value, byte[] image, int from) throws BadInput {
    byte[] own = new byte[end() - start()];
    row.conversion().encode(value, own, 0);
    if (isBit() && own[0] != 0) {
      own[0] = (byte) mask(start());
    }
    for (int at = Math.max(start(), from); at < Math.min(end(), from + image.length); at++) {
      image[at - from] = (byte) (image[at - from] | own[at - start()]);
    }
  }

  /** Decodes the value that an item writes to it. The item must cover all of its bits. */
  Write written(Item item, Bytes data) throws BadInput {
    byte[] own = new byte[end() - start()];
    for (int at = start(); at < end(); at++) {
      if (item.isBit()) {
        own[at - start()] = (byte) (data.at(0) == 0 ? 0 : mask(at));
      } else if (mask(at) != 0) {
        own[at - start()] = (byte) (data.at(at - item.offset()) & mask(at));
      }
    }
    return row.decodeWrite(own, 0);
  }

  private boolean isBit() {
    return row.address().size() == Address.Size.BIT;
  }
}
