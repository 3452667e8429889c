package io.ferrule.modbus.pdu.request;

import io.ferrule.modbus.pdu.FunctionCode;
import io.ferrule.modbus.pdu.PduFields;
import io.ferrule.modbus.pdu.response.ReadWriteMultipleRegistersResponse;
import java.nio.ByteBuffer;

/** Function 23: writes 1 to 121 holding registers, and then reads 1 to 125. */
public record ReadWriteMultipleRegistersRequest(
    ReadHoldingRegistersRequest read, WriteMultipleRegistersRequest write) implements RequestPdu {
  static final int MAX_WRITE_QUANTITY = 121;

  /** The normal response, with the registers that were read. */
  public ReadWriteMultipleRegistersResponse response(ByteBuffer data) {
    return new ReadWriteMultipleRegistersResponse(data);
  }

  @Override
  public FunctionCode function() {
    return FunctionCode.READ_WRITE_MULTIPLE_REGISTERS;
  }

  @Override
  public byte[] encode() {
    int[] words = {read.address(), read.quantity(), write.address(), write.quantity()};
    return PduFields.encodeCounted(function(), words, write.data());
  }
}
