package io.ferrule.s7;

/** A PDU that cannot be decoded. Callers outside the bundle get it as {@link BadPdu}. */
final class MalformedPduException extends Exception {
  private static final long serialVersionUID = 1L;

  MalformedPduException(String message) {
    super(message, null, false, false);
  }
}
