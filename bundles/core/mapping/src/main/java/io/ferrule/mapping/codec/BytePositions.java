package io.ferrule.mapping.codec;

import io.ferrule.mapping.Order;

/** Finds the bytes of a value on the wire, for each {@link Order}. */
final class BytePositions {
  private BytePositions() {}

  /** The position on the wire of one byte of a value; byte 0 is the most significant. */
  static int position(Order order, int index, int size) {
    if (index == size - 1 && size % 2 == 1) {
      return index;
    }
    int word = reversesWords(order) ? size / 2 - 1 - index / 2 : index / 2;
    return 2 * word + (swapsBytes(order) ? 1 - index % 2 : index % 2);
  }

  /** The same order within each word, with the words left in sequence. */
  static Order withinWords(Order order) {
    return swapsBytes(order) ? Order.BADC : Order.ABCD;
  }

  private static boolean reversesWords(Order order) {
    return order == Order.CDAB || order == Order.DCBA;
  }

  private static boolean swapsBytes(Order order) {
    return order == Order.BADC || order == Order.DCBA;
  }
}
