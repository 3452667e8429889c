package io.ferrule.modbus.pdu.request;

import io.ferrule.modbus.Area;
import io.ferrule.modbus.pdu.FunctionCode;
import io.ferrule.modbus.pdu.response.ReadCoilsResponse;
import java.nio.ByteBuffer;

/** Function 1: reads 1 to 2000 coils. */
public record ReadCoilsRequest(int address, int quantity) implements ReadRequest {
  @Override
  public FunctionCode function() {
    return FunctionCode.READ_COILS;
  }

  @Override
  public Area area() {
    return Area.COIL;
  }

  @Override
  public ReadCoilsResponse response(ByteBuffer data) {
    return new ReadCoilsResponse(data);
  }
}
