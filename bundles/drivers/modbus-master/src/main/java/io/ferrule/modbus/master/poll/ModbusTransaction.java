package io.ferrule.modbus.master.poll;

import io.ferrule.modbus.master.link.PreparedRequest;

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

  /** The PDU of a normal reply. */
  void replied(byte[] reply);

  /** The code of an exception reply. */
  void refused(int code);

  void unanswered(String why);

  void unsent(String why);
}
