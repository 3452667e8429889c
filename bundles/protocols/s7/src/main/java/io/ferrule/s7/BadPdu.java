package io.ferrule.s7;

import io.ferrule.s7.codec.MalformedPduException;

/** A PDU that is malformed, or of a service that Ferrule leaves alone. */
public final class BadPdu extends Exception {
  private static final long serialVersionUID = 1L;

  BadPdu(MalformedPduException cause) {
    super(cause.getMessage(), null, false, false);
  }
}
