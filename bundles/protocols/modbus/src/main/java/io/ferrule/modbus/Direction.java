package io.ferrule.modbus;

import io.ferrule.modbus.pdu.PduLengths;

/** Whether a PDU is a request or a reply. The PDU does not say, but its length depends on it. */
public enum Direction {
  REQUEST,
  REPLY;

  /**
   * The length of the PDU that starts at {@code from}, going by its first bytes.
   *
   * @return {@link Framing#INCOMPLETE} if too few are there to tell; {@link Framing#INVALID} if the
   *     function is unknown or the counts are impossible
   */
  public int pduLength(Octets in, int from) {
    if (in.size() <= from) {
      return Framing.INCOMPLETE;
    }
    int length = this == REQUEST ? PduLengths.request(in, from) : PduLengths.reply(in, from);
    return length > Frame.LONGEST_PDU ? Framing.INVALID : length;
  }

  /** Whether a PDU has exactly the length that its header gives. */
  public boolean fits(byte[] pdu) {
    return pduLength(Octets.of(pdu), 0) == pdu.length;
  }
}
