package io.ferrule.modbus.pdu.response;

import io.ferrule.modbus.ExceptionCode;
import io.ferrule.modbus.pdu.FunctionCode;

/**
 * The response of a slave that refuses a request. Both codes are plain numbers, because devices
 * also use codes that are not in the specification.
 *
 * @param function the request's function code, without the exception flag
 */
public record ExceptionResponse(int function, int exceptionCode) implements ResponsePdu {
  public ExceptionResponse(int function, ExceptionCode exceptionCode) {
    this(function, exceptionCode.code());
  }

  @Override
  public byte[] encode() {
    return new byte[] {(byte) (function | FunctionCode.EXCEPTION_FLAG), (byte) exceptionCode};
  }
}
