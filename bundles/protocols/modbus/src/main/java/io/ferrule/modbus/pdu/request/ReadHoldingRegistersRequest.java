package io.ferrule.modbus.pdu.request;

import io.ferrule.modbus.Area;
import io.ferrule.modbus.pdu.FunctionCode;
import io.ferrule.modbus.pdu.response.ReadHoldingRegistersResponse;
import java.nio.ByteBuffer;

/** Function 3: reads 1 to 125 holding registers. */
public record ReadHoldingRegistersRequest(int address, int quantity) implements ReadRequest {
  @Override
  public FunctionCode function() {
    return FunctionCode.READ_HOLDING_REGISTERS;
  }

  @Override
  public Area area() {
    return Area.HOLDING;
  }

  @Override
  public ReadHoldingRegistersResponse response(ByteBuffer data) {
    return new ReadHoldingRegistersResponse(data);
  }
}
