package io.ferrule.modbus.pdu.request;

import io.ferrule.modbus.Area;
import io.ferrule.modbus.pdu.response.ResponsePdu;
import java.nio.ByteBuffer;

/** Functions 5, 6, 15 and 16, which write a range of one area. */
public sealed interface WriteRequest extends RequestPdu
    permits WriteSingleCoilRequest,
        WriteSingleRegisterRequest,
        WriteMultipleCoilsRequest,
        WriteMultipleRegistersRequest {
  Area area();

  /** The starting address. */
  int address();

  int quantity();

  /** The values: registers high byte first, or coils from the lowest bit up. */
  ByteBuffer data();

  /** The response that confirms the write. */
  ResponsePdu response();
}
