package io.ferrule.modbus;

import io.ferrule.modbus.pdu.request.DiagnosticsRequest;
import io.ferrule.modbus.pdu.request.MaskWriteRegisterRequest;
import io.ferrule.modbus.pdu.request.ReadDeviceIdentificationRequest;
import io.ferrule.modbus.pdu.request.ReadRequest;
import io.ferrule.modbus.pdu.request.ReadWriteMultipleRegistersRequest;
import io.ferrule.modbus.pdu.request.RequestPdu;
import io.ferrule.modbus.pdu.request.WriteRequest;
import java.nio.ByteBuffer;

/** A master's request, within the specification's limits. Addresses are those on the wire. */
public sealed interface Request {
  /** Decodes a PDU; a faulty one is refused with the exception that the specification gives. */
  static Request decode(byte[] pdu) throws Refusal {
    return of(RequestPdu.decode(pdu));
  }

  private static Request of(RequestPdu request) {
    if (request instanceof ReadRequest read) {
      return readOf(read);
    }
    if (request instanceof WriteRequest write) {
      return writeOf(write);
    }
    if (request instanceof MaskWriteRegisterRequest mask) {
      return new MaskWrite(mask.address(), mask.andMask(), mask.orMask());
    }
    if (request instanceof ReadWriteMultipleRegistersRequest both) {
      return new ReadWrite(readOf(both.read()), writeOf(both.write()));
    }
    if (request instanceof DiagnosticsRequest diagnostics) {
      return new Diagnose(diagnostics.subFunction(), diagnostics.dataWord());
    }
    ReadDeviceIdentificationRequest identification = (ReadDeviceIdentificationRequest) request;
    return new Identify(identification.readDeviceIdCode(), identification.objectId());
  }

  private static Read readOf(ReadRequest read) {
    return new Read(read.area(), read.address(), read.quantity());
  }

  private static Write writeOf(WriteRequest write) {
    return new Write(write.area(), write.address(), write.quantity(), write.data());
  }

  /** Whether it writes coils or registers. */
  default boolean writes() {
    return false;
  }

  /** Functions 1 to 4. */
  record Read(Area area, int start, int count) implements Request {}

  /**
   * Functions 5, 6, 15 and 16.
   *
   * @param data read-only: registers high byte first, or coils from the lowest bit up
   */
  record Write(Area area, int start, int count, ByteBuffer data) implements Request {
    @Override
    public boolean writes() {
      return true;
    }
  }

  /** Function 22: bits that are 0 in {@code and} take their value from {@code or}. */
  record MaskWrite(int address, int and, int or) implements Request {
    @Override
    public boolean writes() {
      return true;
    }

    public int applyTo(int register) {
      return new MaskWriteRegisterRequest(address, and, or).applyTo(register);
    }
  }

  /** Function 23: the write comes first. */
  record ReadWrite(Read read, Write write) implements Request {
    @Override
    public boolean writes() {
      return true;
    }
  }

  /**
   * Function 8.
   *
   * @param data the first word after the sub-function
   */
  record Diagnose(int subFunction, int data) implements Request {}

  /**
   * Function 43, interface 14.
   *
   * @param code 1 to 3 list the basic, regular or extended objects; 4 reads just the one
   */
  record Identify(int code, int object) implements Request {}
}
