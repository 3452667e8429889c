package io.ferrule.modbus.pdu.response;

import io.ferrule.modbus.pdu.FunctionCode;
import java.nio.ByteBuffer;

/** The responses that carry bits or registers: those of functions 1 to 4 and 23. */
public sealed interface ReadResponse extends ResponsePdu
    permits ReadCoilsResponse,
        ReadDiscreteInputsResponse,
        ReadHoldingRegistersResponse,
        ReadInputRegistersResponse,
        ReadWriteMultipleRegistersResponse {
  /** The bytes before the data: the function code and the byte count. */
  int HEADER_LENGTH = 2;

  FunctionCode function();

  /** The values: registers high byte first, or bits from the lowest up. */
  ByteBuffer data();

  /** A coil or discrete input, counted from the request's starting address. */
  default boolean bit(int index) {
    return ((data().get(index / Byte.SIZE) >> (index % Byte.SIZE)) & 1) != 0;
  }

  /** A register's value, 0 to 65535, counted from the request's starting address. */
  default int register(int index) {
    return data().getChar(2 * index);
  }

  @Override
  default byte[] encode() {
    ByteBuffer data = data();
    byte[] pdu = new byte[HEADER_LENGTH + data.limit()];
    pdu[0] = (byte) function().code();
    pdu[1] = (byte) data.limit();
    data.get(0, pdu, HEADER_LENGTH, data.limit());
    return pdu;
  }
}
