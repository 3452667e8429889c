package io.ferrule.modbus.pdu.request;

import io.ferrule.modbus.Area;
import io.ferrule.modbus.pdu.PduFields;
import io.ferrule.modbus.pdu.response.ReadResponse;
import java.nio.ByteBuffer;

/** Functions 1 to 4, which read a range of one area. */
public sealed interface ReadRequest extends RequestPdu
    permits ReadCoilsRequest,
        ReadDiscreteInputsRequest,
        ReadHoldingRegistersRequest,
        ReadInputRegistersRequest {
  /** The request that reads this area. */
  static ReadRequest of(Area area, int address, int quantity) {
    return switch (area) {
      case COIL -> new ReadCoilsRequest(address, quantity);
      case DISCRETE -> new ReadDiscreteInputsRequest(address, quantity);
      case HOLDING -> new ReadHoldingRegistersRequest(address, quantity);
      case INPUT -> new ReadInputRegistersRequest(address, quantity);
    };
  }

  Area area();

  /** The starting address. */
  int address();

  int quantity();

  /** The normal response, with {@link #byteCount} bytes of data. */
  ReadResponse response(ByteBuffer data);

  /** How many data bytes the normal response has. */
  default int byteCount() {
    return area().bytesFor(quantity());
  }

  @Override
  default byte[] encode() {
    return PduFields.encode(function(), address(), quantity());
  }
}
