package io.ferrule.modbus.pdu.request;

import io.ferrule.modbus.Area;
import io.ferrule.modbus.pdu.FunctionCode;
import io.ferrule.modbus.pdu.response.ReadDiscreteInputsResponse;
import java.nio.ByteBuffer;

/** Function 2: reads 1 to 2000 discrete inputs. */
public record ReadDiscreteInputsRequest(int address, int quantity) implements ReadRequest {
  @Override
  public FunctionCode function() {
    return FunctionCode.READ_DISCRETE_INPUTS;
  }

  @Override
  public Area area() {
    return Area.DISCRETE;
  }

  @Override
  public ReadDiscreteInputsResponse response(ByteBuffer data) {
    return new ReadDiscreteInputsResponse(data);
  }
}
