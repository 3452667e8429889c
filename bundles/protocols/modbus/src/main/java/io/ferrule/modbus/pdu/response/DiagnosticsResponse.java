package io.ferrule.modbus.pdu.response;

import io.ferrule.modbus.pdu.PduFields;
import java.nio.ByteBuffer;

/**
 * The response to function 8.
 *
 * @param data one word; Return Query Data (sub-function 0) may have more
 */
public record DiagnosticsResponse(int subFunction, ByteBuffer data) implements ResponsePdu {
  /** A response with one word of data: the lowest 16 bits of the value. */
  public static DiagnosticsResponse ofWord(int subFunction, long value) {
    return new DiagnosticsResponse(subFunction, ByteBuffer.allocate(2).putShort(0, (short) value));
  }

  /** The first word of the data. */
  public int dataWord() {
    return data.getChar(0);
  }

  @Override
  public byte[] encode() {
    return PduFields.encodeDiagnostics(subFunction, data);
  }
}
