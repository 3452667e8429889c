package io.ferrule.modbus.master.poll;

import io.ferrule.modbus.master.link.PreparedRequest;
import io.ferrule.modbus.pdu.response.ReadResponse;
import io.ferrule.modbus.pdu.response.ResponsePdu;

/**
 * One request, and what to do with its result. Exactly one of {@link #replied}, {@link #refused},
 * {@link #unanswered} and {@link #unsent} is called.
 */
interface ModbusTransaction {
  PreparedRequest request();

  /** Whether the request should still be sent; checked just before sending. */
  default boolean wanted() {
    return true;
  }

  /** Whether to send it again if the only reply may have been an earlier request's. */
  default boolean repeatsAfterLateResponse() {
    return false;
  }

  /**
   * A normal response has come. It fits the request, so that of a read is a {@link ReadResponse}.
   */
  void replied(ResponsePdu response);

  /** An exception response has come, with this code. */
  void refused(int code);

  void unanswered(String why);

  void unsent(String why);
}
