package io.ferrule.s7.codec;

import io.ferrule.s7.Codes;

/** The numbers that identify the parts of an S7 PDU. */
public final class PduCodes {
  static final int PROTOCOL_ID = 0x32;

  // PDU types
  public static final int JOB = 0x01;
  static final int ACK = 0x02;
  static final int ACK_DATA = 0x03;

  // Functions
  static final int READ_VAR = 0x04;
  public static final int WRITE_VAR = 0x05;
  static final int PLC_CONTROL = 0x28;
  static final int PLC_STOP = 0x29;
  static final int SETUP_COMMUNICATION = 0xF0;

  /** The start of each item: variable specification 12, length 0A, syntax 10 (S7ANY). */
  static final int S7ANY_ITEM = 0x120A10;

  // Transport sizes in an item's address
  public static final int ITEM_BIT = 0x01;
  public static final int ITEM_BYTE = 0x02;
  public static final int ITEM_WORD = 0x04;
  public static final int ITEM_DOUBLE_WORD = 0x06;

  // Transport sizes in an item's data
  public static final int DATA_BIT = 0x03;
  public static final int DATA_BYTES = 0x04;
  static final int DATA_INTEGER = 0x05;
  public static final int DATA_OCTET_STRING = 0x09;

  /** An item's return code; {@link Codes} has the others. */
  public static final int TYPE_NOT_SUPPORTED = 0x06;

  private PduCodes() {}

  /** Whether the length of an item's data is sent in bits, and not in bytes. */
  static boolean lengthInBits(int transportSize) {
    return transportSize == DATA_BYTES || transportSize == DATA_INTEGER;
  }
}
