package io.ferrule.modbus;

import io.ferrule.modbus.pdu.FunctionCode;

/**
 * A PDU with its unit and transaction id, in any framing. Do not change the PDU's array: it is
 * shared.
 */
public final class Frame {
  /** The unit that addresses every slave on a serial line. */
  public static final int BROADCAST = 0;

  /** The highest unit that a slave may have. */
  public static final int LAST_UNIT = 247;

  /** The most bytes in a PDU. */
  public static final int LONGEST_PDU = 253;

  private final int transaction;
  private final int unit;
  private final byte[] pdu;

  /** Only TCP framing carries the transaction; it is 0 in the others. */
  public Frame(int transaction, int unit, byte[] pdu) {
    this.transaction = transaction;
    this.unit = unit;
    this.pdu = pdu;
  }

  public int transaction() {
    return transaction;
  }

  public int unit() {
    return unit;
  }

  public byte[] pdu() {
    return pdu;
  }

  public int function() {
    return Byte.toUnsignedInt(pdu[0]);
  }

  /** Whether this is an exception reply. */
  public boolean refuses() {
    return function() >= FunctionCode.EXCEPTION_FLAG;
  }

  /** Whether its function writes coils or registers. */
  public boolean writes() {
    FunctionCode known = FunctionCode.of(function());
    return known != null && known.writes();
  }

  /** The frame that answers this one. */
  public Frame reply(byte[] replyPdu) {
    return new Frame(transaction, unit, replyPdu);
  }
}
