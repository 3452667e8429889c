package io.ferrule.modbus.pdu.request;

import io.ferrule.modbus.Area;
import io.ferrule.modbus.pdu.FunctionCode;
import io.ferrule.modbus.pdu.PduFields;
import io.ferrule.modbus.pdu.response.WriteSingleCoilResponse;
import java.nio.ByteBuffer;

/** Function 5: switches one coil on or off. */
public record WriteSingleCoilRequest(int address, boolean on) implements WriteRequest {
  /** The output value for on. The only other valid value is 0, for off. */
  static final int ON = 0xFF00;

  @Override
  public FunctionCode function() {
    return FunctionCode.WRITE_SINGLE_COIL;
  }

  @Override
  public Area area() {
    return Area.COIL;
  }

  @Override
  public int quantity() {
    return 1;
  }

  @Override
  public ByteBuffer data() {
    return PduFields.tail(new byte[] {(byte) (on ? 1 : 0)}, 0);
  }

  @Override
  public WriteSingleCoilResponse response() {
    return new WriteSingleCoilResponse(address, outputValue());
  }

  @Override
  public byte[] encode() {
    return PduFields.encode(function(), address, outputValue());
  }

  private int outputValue() {
    return on ? ON : 0;
  }
}
