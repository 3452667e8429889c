package io.ferrule.modbus.pdu.request;

import io.ferrule.modbus.Refusal;
import io.ferrule.modbus.pdu.FunctionCode;

/**
 * A request from a master. Addresses are those on the wire, counted from 0. A buffer in a request
 * holds its data from index 0 to its limit.
 */
public sealed interface RequestPdu
    permits ReadRequest,
        WriteRequest,
        MaskWriteRegisterRequest,
        ReadWriteMultipleRegistersRequest,
        DiagnosticsRequest,
        ReadDeviceIdentificationRequest {
  /**
   * Decodes a PDU of at least one byte. The result may share that array.
   *
   * @throws Refusal with the exception code that the specification gives for the fault
   */
  static RequestPdu decode(byte[] pdu) throws Refusal {
    return RequestDecoder.decode(pdu);
  }

  FunctionCode function();

  /** The PDU's bytes. The caller must have kept to the function's limits. */
  byte[] encode();
}
