package io.ferrule.s7;

import io.ferrule.s7.codec.MalformedPduException;

/** A PDU that is malformed, or that belongs to a service that Ferrule does not support. */
public final class BadPdu extends Exception {
  private static final long serialVersionUID = 1L;

  BadPdu(MalformedPduException cause) {
    super(cause.getMessage(), null, false, false);
  }
}
