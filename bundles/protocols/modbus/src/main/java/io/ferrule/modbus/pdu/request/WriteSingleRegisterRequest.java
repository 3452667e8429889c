package io.ferrule.modbus.pdu.request;

import io.ferrule.modbus.Area;
import io.ferrule.modbus.pdu.FunctionCode;
import io.ferrule.modbus.pdu.PduFields;
import io.ferrule.modbus.pdu.response.WriteSingleRegisterResponse;
import java.nio.ByteBuffer;

/** Function 6: writes a value of 0 to 65535 to one holding register. */
public record WriteSingleRegisterRequest(int address, int value) implements WriteRequest {
  @Override
  public FunctionCode function() {
    return FunctionCode.WRITE_SINGLE_REGISTER;
  }

  @Override
  public Area area() {
    return Area.HOLDING;
  }

  @Override
  public int quantity() {
    return 1;
  }

  @Override
  public ByteBuffer data() {
    return ByteBuffer.allocate(2).putShort(0, (short) value).asReadOnlyBuffer();
  }

  @Override
  public WriteSingleRegisterResponse response() {
    return new WriteSingleRegisterResponse(address, value);
  }

  @Override
  public byte[] encode() {
    return PduFields.encode(function(), address, value);
  }
}
