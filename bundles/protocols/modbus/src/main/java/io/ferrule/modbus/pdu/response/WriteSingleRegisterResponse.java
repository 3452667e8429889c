package io.ferrule.modbus.pdu.response;

import io.ferrule.modbus.pdu.FunctionCode;
import io.ferrule.modbus.pdu.PduFields;

/** The response to function 6: a copy of the request. */
public record WriteSingleRegisterResponse(int address, int value) implements ResponsePdu {
  @Override
  public byte[] encode() {
    return PduFields.encode(FunctionCode.WRITE_SINGLE_REGISTER, address, value);
  }
}
