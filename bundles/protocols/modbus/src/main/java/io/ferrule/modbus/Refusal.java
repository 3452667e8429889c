package io.ferrule.modbus;

/** A request is refused with an exception reply. The message gives the cause, for the user. */
public final class Refusal extends Exception {
  private static final long serialVersionUID = 1L;

  private final ExceptionCode code;

  public Refusal(ExceptionCode code, String cause) {
    super(cause, null, false, false);
    this.code = code;
  }

  public ExceptionCode code() {
    return code;
  }
}
