package io.ferrule.modbus.link;

import io.ferrule.modbus.Direction;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.Octets;

/** What a {@link ResponseScanner} needs to know in advance of the response to a request. */
public interface ExpectedResponse {

  boolean writes();

  /** Whether the reply may be a copy of the request, and so look like an adapter's echo. */
  boolean repeatedByReply();

  /** The length of the whole frame of a normal reply; 0 if it is not known. */
  int replyLength(Framing framing);

  /** Whether the PDU of a normal reply of that length begins at this index. */
  boolean responseStartsAt(Octets in, int from);

  /**
   * As {@link Framing#measure}, for the oldest bytes.
   *
   * @param ended no more bytes will come
   */
  default int measure(Framing framing, Octets in, boolean ended) {
    return framing.measure(in, 0, Direction.REPLY);
  }
}
