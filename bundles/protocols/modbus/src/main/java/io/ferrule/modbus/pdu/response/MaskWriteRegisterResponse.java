package io.ferrule.modbus.pdu.response;

import io.ferrule.modbus.pdu.FunctionCode;
import io.ferrule.modbus.pdu.PduFields;

/** The response to function 22: a copy of the request. */
public record MaskWriteRegisterResponse(int address, int andMask, int orMask)
    implements ResponsePdu {
  @Override
  public byte[] encode() {
    return PduFields.encode(FunctionCode.MASK_WRITE_REGISTER, address, andMask, orMask);
  }
}
