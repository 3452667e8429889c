package io.ferrule.modbus.pdu.response;

import io.ferrule.modbus.pdu.FunctionCode;
import java.nio.ByteBuffer;

/** The response to function 2: eight bits in each byte, the first in the lowest bit. */
public record ReadDiscreteInputsResponse(ByteBuffer data) implements ReadResponse {
  @Override
  public FunctionCode function() {
    return FunctionCode.READ_DISCRETE_INPUTS;
  }
}
