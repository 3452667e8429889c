package io.ferrule.modbus.pdu.response;

import io.ferrule.modbus.pdu.FunctionCode;
import java.nio.ByteBuffer;

/** The response to function 23: two bytes for each register that was read. */
public record ReadWriteMultipleRegistersResponse(ByteBuffer data) implements ReadResponse {
  @Override
  public FunctionCode function() {
    return FunctionCode.READ_WRITE_MULTIPLE_REGISTERS;
  }
}
