package io.ferrule.cm4;

import io.ferrule.testkit.Hex;

/** Reply bodies (code and data), and packets made of them without the driver's help. */
public final class Cm4TestPackets {
  static final String SYSTEM = "30 24A6 4731 0006 03 0C FFFF 1234 5678 00";
  public static final String UNIT = unit("5EC1");
  public static final String FAULTS = "3D 24A6 473A 02 24A6 46E2 09 81 24A5 8117 05 44";
  public static final String FLOATING = floating("01", "00000000 00BB 00");

  private Cm4TestPackets() {}

  static String unit(String status) {
    return "31 24A6 4731 " + status + " 02 00 0000 0000 FFFF FFFF 00B9 00A5 00A4 00CD 00 00";
  }

  /** Point 1 is as given; the others measure zero. */
  static String floating(String unit, String point1) {
    return "45 2364 66DA " + unit + " " + point1 + " 00000000 00BD 00".repeat(3);
  }

  /** An average of 12 and a latest value, in the format's steps. */
  static String point(String format, int latest, String alarm, String status) {
    return "37 24A6 4735 4E48332D4949 %s 00B9 24A6 4710 24A6 4735 000C %04X %s %s"
        .formatted(format, latest, alarm, status);
  }

  public static byte[] packet(int version, int sender, String body) {
    int size = Hex.bytes(body).length;
    byte[] packet =
        Hex.bytes(
            version == 1
                ? "40 00 %02X %s 00".formatted(size + 4, body)
                : "40 00 %02X %02X %s 00".formatted(sender, size + 5, body));
    int sum = 0;
    for (byte each : packet) {
      sum += each;
    }
    packet[packet.length - 1] = (byte) -sum;
    return packet;
  }
}
