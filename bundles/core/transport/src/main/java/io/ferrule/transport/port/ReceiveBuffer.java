package io.ferrule.transport.port;

import java.util.Arrays;
import java.util.Objects;

/**
 * Received bytes that are not read yet, each with its arrival time. The buffer starts small and
 * grows.
 */
final class ReceiveBuffer {
  private byte[] bytes = new byte[32];
  private long[] times = new long[bytes.length];
  private int start;
  private int size;

  int size() {
    return size;
  }

  int peek(int index) {
    return Byte.toUnsignedInt(bytes[start + Objects.checkIndex(index, size)]);
  }

  long arrivedAt(int index) {
    return times[start + Objects.checkIndex(index, size)];
  }

  byte[] copy(int count) {
    Objects.checkFromIndexSize(0, count, size);
    return Arrays.copyOfRange(bytes, start, start + count);
  }

  void skip(int count) {
    Objects.checkFromIndexSize(0, count, size);
    size -= count;
    start = size == 0 ? 0 : start + count;
  }

  void add(byte[] source, int count, long time) {
    int end = makeRoom(count);
    System.arraycopy(source, 0, bytes, end, count);
    Arrays.fill(times, end, end + count, time);
    size += count;
  }

  void add(byte value, long time) {
    int end = makeRoom(1);
    bytes[end] = value;
    times[end] = time;
    size++;
  }

  /** Gives the index at which to append. */
  private int makeRoom(int count) {
    if (start + size + count > bytes.length) {
      int length = Math.max(bytes.length, (size + count) * 5 / 4);
      bytes = Arrays.copyOfRange(bytes, start, start + length);
      times = Arrays.copyOfRange(times, start, start + length);
      start = 0;
    }
    return start + size;
  }
}
