package io.ferrule.modbus.pdu.request;

import io.ferrule.modbus.Area;
import io.ferrule.modbus.pdu.FunctionCode;
import io.ferrule.modbus.pdu.PduFields;
import io.ferrule.modbus.pdu.response.WriteMultipleRegistersResponse;
import java.nio.ByteBuffer;

/** Function 16: writes 1 to 123 holding registers. */
public record WriteMultipleRegistersRequest(int address, int quantity, ByteBuffer data)
    implements WriteRequest {
  public static final int MAX_QUANTITY = 123;

  @Override
  public FunctionCode function() {
    return FunctionCode.WRITE_MULTIPLE_REGISTERS;
  }

  @Override
  public Area area() {
    return Area.HOLDING;
  }

  @Override
  public WriteMultipleRegistersResponse response() {
    return new WriteMultipleRegistersResponse(address, quantity);
  }

  @Override
  public byte[] encode() {
    return PduFields.encodeCounted(function(), new int[] {address, quantity}, data);
  }
}
