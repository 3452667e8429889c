package io.ferrule.modbus.pdu.request;

import io.ferrule.modbus.pdu.FunctionCode;
import io.ferrule.modbus.pdu.PduFields;
import java.nio.ByteBuffer;

/**
 * Function 8: tests the line, or reads or clears a counter.
 *
 * @param data one word; Return Query Data (sub-function 0) may have more
 */
public record DiagnosticsRequest(int subFunction, ByteBuffer data) implements RequestPdu {
  /** The first word of the data. */
  public int dataWord() {
    return data.getChar(0);
  }

  @Override
  public FunctionCode function() {
    return FunctionCode.DIAGNOSTICS;
  }

  @Override
  public byte[] encode() {
    return PduFields.encodeDiagnostics(subFunction, data);
  }
}
