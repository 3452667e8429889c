package io.ferrule.bacnet.link;

import io.ferrule.bacnet.encoding.Octets;

/**
 * The header CRC and data CRC of PTP and MS/TP. Both are returned complemented, as they are sent.
 */
public final class Crc {
  private Crc() {}

  public static int header(Octets octets) {
    return reflected(octets, 0x81, 0xFF);
  }

  public static int data(Octets octets) {
    return reflected(octets, 0x8408, 0xFFFF);
  }

  private static int reflected(Octets octets, int polynomial, int ones) {
    int crc = ones;
    for (int i = 0; i < octets.length(); i++) {
      crc ^= octets.at(i);
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc >>> 1) ^ ((crc & 1) == 0 ? 0 : polynomial);
      }
    }
    return crc ^ ones;
  }
}
