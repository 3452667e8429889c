package io.ferrule.modbus.link;

import io.ferrule.modbus.Direction;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.Octets;

/** Finds the end of a Modbus TCP reply from its PDU, whatever length its header gives. */
public final class LenientHeader {
  public static final int LENGTH_AT = 4;
  public static final int UNIT_AT = 6;
  public static final int SIZE = 7;
  private static final int PROTOCOL_AT = 2;

  private LenientHeader() {}

  /**
   * As {@link Framing#measure}. A reply must have the protocol id 0, and either the unit that was
   * asked or the right length. With less than that, a stray byte could shift a reply into one that
   * fits.
   */
  public static int measure(Octets in, int unit) {
    if (in.size() < LENGTH_AT) {
      return Framing.INCOMPLETE;
    }
    if (in.word(PROTOCOL_AT) != 0) {
      return Framing.INVALID;
    }
    int pdu = Direction.REPLY.pduLength(in, SIZE);
    if (pdu <= 0) {
      return pdu;
    }
    int named = in.at(UNIT_AT);
    boolean anyUnit = (named == 0 || named == 0xFF) && in.word(LENGTH_AT) > 0;
    if (named != unit && !anyUnit && in.word(LENGTH_AT) != pdu + 1) {
      return Framing.INVALID;
    }
    return in.size() < SIZE + pdu ? Framing.INCOMPLETE : SIZE + pdu;
  }
}
