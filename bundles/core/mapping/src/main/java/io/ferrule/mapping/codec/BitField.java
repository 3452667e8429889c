package io.ferrule.mapping.codec;

import io.ferrule.mapping.Order;

/** Some or all of the bits of up to eight bytes on the wire. */
record BitField(int size, Order order, BitRange bits) {

  long read(byte[] bytes, int at) {
    return (whole(bytes, at) & bits.mask()) >>> bits.low();
  }

  /** Leaves the bits outside the field as they are. */
  void write(long value, byte[] bytes, int at) {
    long mask = bits.mask();
    long whole = (whole(bytes, at) & ~mask) | ((value << bits.low()) & mask);
    for (int index = size - 1; index >= 0; index--) {
      bytes[at + BytePositions.position(order, index, size)] = (byte) whole;
      whole >>>= Byte.SIZE;
    }
  }

  /** The mask of the field's bits, with the bytes in wire order and the first byte highest. */
  long wireMask() {
    byte[] bytes = new byte[size];
    write(-1L, bytes, 0);
    return new BitField(size, Order.ABCD, BitRange.all(size)).read(bytes, 0);
  }

  private long whole(byte[] bytes, int at) {
    long whole = 0;
    for (int index = 0; index < size; index++) {
      whole =
          (whole << Byte.SIZE) | (bytes[at + BytePositions.position(order, index, size)] & 0xFF);
    }
    return whole;
  }
}
