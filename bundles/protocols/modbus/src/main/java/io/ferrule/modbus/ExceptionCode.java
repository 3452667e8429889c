package io.ferrule.modbus;

import io.ferrule.modbus.pdu.response.ExceptionResponse;
import java.util.Locale;

/** Why a slave refuses a request. */
public enum ExceptionCode {
  ILLEGAL_FUNCTION(0x01),
  ILLEGAL_DATA_ADDRESS(0x02),
  ILLEGAL_DATA_VALUE(0x03),
  DEVICE_FAILURE(0x04),
  ACKNOWLEDGE(0x05),
  DEVICE_BUSY(0x06),
  NEGATIVE_ACKNOWLEDGE(0x07),
  MEMORY_PARITY_ERROR(0x08),
  GATEWAY_PATH_UNAVAILABLE(0x0A),
  GATEWAY_TARGET_FAILED_TO_RESPOND(0x0B);

  private final int code;

  ExceptionCode(int code) {
    this.code = code;
  }

  /** Describes any code as text, such as {@code exception 02 (illegal data address)}. */
  public static String describe(int code) {
    String text = "not a standard code";
    for (ExceptionCode known : values()) {
      if (known.code == code) {
        text = known.name().toLowerCase(Locale.ROOT).replace('_', ' ');
      }
    }
    return "exception %02X (%s)".formatted(code, text);
  }

  public int code() {
    return code;
  }

  /** The PDU that refuses a request with this function code. */
  public byte[] reply(int function) {
    return new ExceptionResponse(function, code).encode();
  }
}
