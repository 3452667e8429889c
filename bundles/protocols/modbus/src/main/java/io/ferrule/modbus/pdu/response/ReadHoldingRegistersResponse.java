package io.ferrule.modbus.pdu.response;

import io.ferrule.modbus.pdu.FunctionCode;
import java.nio.ByteBuffer;

/** The response to function 3: two bytes for each register that was read. */
public record ReadHoldingRegistersResponse(ByteBuffer data) implements ReadResponse {
  @Override
  public FunctionCode function() {
    return FunctionCode.READ_HOLDING_REGISTERS;
  }
}
