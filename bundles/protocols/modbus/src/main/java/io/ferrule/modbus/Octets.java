package io.ferrule.modbus;

import io.ferrule.api.port.Channel;

/** Bytes that can be looked at without taking or copying them. */
public interface Octets {
  static Octets of(byte[] bytes) {
    return new Octets() {
      @Override
      public int size() {
        return bytes.length;
      }

      @Override
      public int at(int index) {
        return Byte.toUnsignedInt(bytes[index]);
      }
    };
  }

  /** A live view of the bytes that wait in the channel. */
  static Octets of(Channel channel) {
    return new Octets() {
      @Override
      public int size() {
        return channel.available();
      }

      @Override
      public int at(int index) {
        return channel.peek(index);
      }
    };
  }

  int size();

  /** One byte, 0 to 255. */
  int at(int index);

  /** Two bytes, the high one first. */
  default int word(int index) {
    return at(index) << 8 | at(index + 1);
  }
}
