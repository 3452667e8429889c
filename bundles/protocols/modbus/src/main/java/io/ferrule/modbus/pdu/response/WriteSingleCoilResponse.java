package io.ferrule.modbus.pdu.response;

import io.ferrule.modbus.pdu.FunctionCode;
import io.ferrule.modbus.pdu.PduFields;

/**
 * The response to function 5: a copy of the request.
 *
 * @param outputValue 0xFF00 for on and 0 for off, unless the device is faulty
 */
public record WriteSingleCoilResponse(int address, int outputValue) implements ResponsePdu {
  @Override
  public byte[] encode() {
    return PduFields.encode(FunctionCode.WRITE_SINGLE_COIL, address, outputValue);
  }
}
