package io.ferrule.s7.codec;

import io.ferrule.s7.BadPdu;

/** A PDU that cannot be decoded. Callers outside the bundle get it as {@link BadPdu}. */
public final class MalformedPduException extends Exception {
  private static final long serialVersionUID = 1L;

  MalformedPduException(String message) {
    super(message, null, false, false);
  }
}
