package io.ferrule.modbus.pdu.request;

import io.ferrule.modbus.Area;
import io.ferrule.modbus.pdu.FunctionCode;
import io.ferrule.modbus.pdu.response.ReadInputRegistersResponse;
import java.nio.ByteBuffer;

/** Function 4: reads 1 to 125 input registers. */
public record ReadInputRegistersRequest(int address, int quantity) implements ReadRequest {
  @Override
  public FunctionCode function() {
    return FunctionCode.READ_INPUT_REGISTERS;
  }

  @Override
  public Area area() {
    return Area.INPUT;
  }

  @Override
  public ReadInputRegistersResponse response(ByteBuffer data) {
    return new ReadInputRegistersResponse(data);
  }
}
