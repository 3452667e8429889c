package io.ferrule.modbus.pdu.request;

import io.ferrule.modbus.Area;
import io.ferrule.modbus.pdu.FunctionCode;
import io.ferrule.modbus.pdu.PduFields;
import io.ferrule.modbus.pdu.response.WriteMultipleCoilsResponse;
import java.nio.ByteBuffer;

/** Function 15: writes 1 to 1968 coils. */
public record WriteMultipleCoilsRequest(int address, int quantity, ByteBuffer data)
    implements WriteRequest {
  public static final int MAX_QUANTITY = 1968;

  @Override
  public FunctionCode function() {
    return FunctionCode.WRITE_MULTIPLE_COILS;
  }

  @Override
  public Area area() {
    return Area.COIL;
  }

  @Override
  public WriteMultipleCoilsResponse response() {
    return new WriteMultipleCoilsResponse(address, quantity);
  }

  @Override
  public byte[] encode() {
    return PduFields.encodeCounted(function(), new int[] {address, quantity}, data);
  }
}
