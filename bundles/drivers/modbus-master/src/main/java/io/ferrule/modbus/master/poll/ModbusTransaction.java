package io.ferrule.modbus.master.poll;

import io.ferrule.modbus.master.link.PreparedRequest;
import io.ferrule.modbus.pdu.response.ReadResponse;
import io.ferrule.modbus.pdu.response.ResponsePdu;

/** What is wanted of one request. Exactly one of its endings is called. */
interface ModbusTransaction {
  PreparedRequest request();

  /** Asked at the moment that the request would leave. */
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

  /** The code of an exception reply. */
  void refused(int code);

  void unanswered(String why);

  void unsent(String why);
}
