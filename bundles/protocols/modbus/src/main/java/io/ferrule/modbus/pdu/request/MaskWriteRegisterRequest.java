package io.ferrule.modbus.pdu.request;

import io.ferrule.modbus.pdu.FunctionCode;
import io.ferrule.modbus.pdu.PduFields;
import io.ferrule.modbus.pdu.response.MaskWriteRegisterResponse;

/**
 * Function 22: the register's bits that are 0 in the AND mask take their value from the OR mask.
 */
public record MaskWriteRegisterRequest(int address, int andMask, int orMask) implements RequestPdu {
  /** The register's value after the write. */
  public int applyTo(int register) {
    return (register & andMask) | (orMask & ~andMask);
  }

  /** The response that confirms the write. */
  public MaskWriteRegisterResponse response() {
    return new MaskWriteRegisterResponse(address, andMask, orMask);
  }

  @Override
  public FunctionCode function() {
    return FunctionCode.MASK_WRITE_REGISTER;
  }

  @Override
  public byte[] encode() {
    return PduFields.encode(function(), address, andMask, orMask);
  }
}
