package io.ferrule.bacnet.server.object;

import io.ferrule.api.point.WriteResult;
import io.ferrule.bacnet.application.ErrorCode;
import java.util.Optional;

/** The errors that only a server gives, beside those in {@link ErrorCode}. */
public final class ServerErrorCodes {
  public static final ErrorCode DEVICE_BUSY = new ErrorCode(0, 3);
  public static final ErrorCode OPERATIONAL_PROBLEM = new ErrorCode(0, 25);
  public static final ErrorCode NOT_FOR_THIS_OBJECT = new ErrorCode(1, 45);
  public static final ErrorCode CHARACTER_SET_NOT_SUPPORTED = new ErrorCode(2, 41);
  public static final ErrorCode NO_SPACE_TO_ADD = new ErrorCode(3, 19);
  public static final ErrorCode PASSWORD_FAILURE = new ErrorCode(4, 26);
  public static final ErrorCode REQUEST_DENIED = new ErrorCode(5, 29);
  public static final ErrorCode UNKNOWN_SUBSCRIPTION = new ErrorCode(5, 79);
  public static final ErrorCode TIMEOUT = new ErrorCode(7, 30);

  private ServerErrorCodes() {}

  /** Empty only if the field confirmed the write, or nothing had to be sent. */
  static Optional<ErrorCode> of(WriteResult result) {
    return switch (result.outcome()) {
      case CONFIRMED -> Optional.empty();
      case NOT_WRITABLE -> Optional.of(ErrorCode.WRITE_ACCESS_DENIED);
      case BAD_VALUE -> Optional.of(ErrorCode.VALUE_OUT_OF_RANGE);
      case BUSY -> Optional.of(DEVICE_BUSY);
      case NOT_SENT -> Optional.of(OPERATIONAL_PROBLEM);
      case REJECTED -> Optional.of(REQUEST_DENIED);
      case UNKNOWN -> Optional.of(TIMEOUT);
    };
  }
}
