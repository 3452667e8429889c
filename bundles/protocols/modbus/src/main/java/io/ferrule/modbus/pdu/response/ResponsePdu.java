package io.ferrule.modbus.pdu.response;

import java.util.Optional;

/** A response from a slave. A buffer in a response holds its data from index 0 to its limit. */
public sealed interface ResponsePdu
    permits ReadResponse,
        WriteSingleCoilResponse,
        WriteSingleRegisterResponse,
        WriteMultipleCoilsResponse,
        WriteMultipleRegistersResponse,
        MaskWriteRegisterResponse,
        DiagnosticsResponse,
        ReadDeviceIdentificationResponse,
        ExceptionResponse {
  /**
   * Decodes a PDU of at least one byte. The result may share that array.
   *
   * @return empty if its length is wrong, or its function has no type here
   */
  static Optional<ResponsePdu> decode(byte[] pdu) {
    return ResponseDecoder.decode(pdu);
  }

  /** The PDU's bytes. */
  byte[] encode();
}
