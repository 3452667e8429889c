package io.ferrule.s7;

import io.ferrule.s7.codec.PduCodes;

/** The return codes of items and the errors of whole replies, and what they mean. */
public final class Codes {
  public static final int OK = 0xFF;
  public static final int HARDWARE_FAULT = 0x01;
  public static final int NOT_ALLOWED = 0x03;
  public static final int OUT_OF_RANGE = 0x05;
  public static final int MISMATCH = 0x07;

  /** A header error: the job or its reply does not fit the PDU size. */
  public static final int TOO_LARGE = 0x8500;

  /** A header error: the job is malformed, or the station does not support its function. */
  public static final int UNSUPPORTED = 0x8104;

  private Codes() {}

  /** The meaning of an item's return code, as text. */
  public static String item(int code) {
    String words =
        switch (code) {
          case OK -> "done";
          case HARDWARE_FAULT -> "hardware fault";
          case NOT_ALLOWED -> "access not allowed";
          case OUT_OF_RANGE -> "address out of range";
          case PduCodes.TYPE_NOT_SUPPORTED -> "data type not supported";
          case MISMATCH -> "type or size does not match";
          case 0x0A -> "no such object, or bad length";
          default -> "unknown error";
        };
    return code == OK ? words : "%s (item error %02X)".formatted(words, code);
  }

  /** The meaning of a reply's error class and code, as text. */
  public static String header(int error) {
    String words =
        switch (error) {
          case 0x8001 -> "not allowed in this mode or switch position";
          case UNSUPPORTED -> "request not supported, or malformed";
          case 0x8404 -> "the CPU is busy with a program transfer, or has a fault";
          case TOO_LARGE -> "wrong length, or too large for the CPU";
          default -> byClass(error);
        };
    return "%s (error %04X)".formatted(words, error);
  }

  private static String byClass(int error) {
    if (error == 0xD241 || error >> 8 == 0xD6) {
      return "the CPU is protected by a password";
    }
    return error >> 8 == 0xD2 ? "blocked by a program transfer" : "unknown error";
  }
}
