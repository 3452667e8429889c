package io.ferrule.modbus.pdu.response;

import io.ferrule.modbus.pdu.FunctionCode;
import io.ferrule.modbus.pdu.PduFields;

/** The response to function 15: the range that was written. */
public record WriteMultipleCoilsResponse(int address, int quantity) implements ResponsePdu {
  @Override
  public byte[] encode() {
    return PduFields.encode(FunctionCode.WRITE_MULTIPLE_COILS, address, quantity);
  }
}
