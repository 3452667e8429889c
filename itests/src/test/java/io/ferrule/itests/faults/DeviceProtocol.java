package io.ferrule.itests.faults;

import java.util.List;

/** The devices' side of a line, on bare bytes. The gateway's frames reach it undamaged. */
interface DeviceProtocol {

  /** How long the frame at the front is: 0 if that is not known yet, -1 if none starts there. */
  int length(byte[] bytes);

  /** The address that a frame is for, or -1 if it has a bad checksum. */
  int addressee(byte[] frame);

  /** Acts on a frame, and gives the frames that answer it. */
  List<byte[]> answer(FieldDevice device, byte[] frame);

  /** The frames that the device is due to send without a request. */
  default List<byte[]> overdue() {
    return List.of();
  }

  /** Forgets what a device forgets without power. */
  default void powerOff() {}

  static int sum(byte[] bytes, int from, int to) {
    int sum = 0;
    for (int i = from; i < to; i++) {
      sum += bytes[i];
    }
    return sum & 0xFF;
  }

  /** A checksum that takes each byte from its lowest bit, as those of Modbus and BACnet do. */
  static int crc(byte[] bytes, int from, int to, int polynomial, int start) {
    int crc = start;
    for (int i = from; i < to; i++) {
      crc ^= bytes[i] & 0xFF;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc >>> 1) ^ ((crc & 1) * polynomial);
      }
    }
    return crc;
  }
}
