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

  /** Whatever waits in the channel at the time of each call. */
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
