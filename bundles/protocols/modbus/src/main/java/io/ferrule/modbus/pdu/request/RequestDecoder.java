package io.ferrule.modbus.pdu.request;

import static io.ferrule.modbus.ExceptionCode.ILLEGAL_DATA_ADDRESS;
import static io.ferrule.modbus.ExceptionCode.ILLEGAL_DATA_VALUE;
import static io.ferrule.modbus.ExceptionCode.ILLEGAL_FUNCTION;
import static io.ferrule.modbus.pdu.PduFields.tail;
import static io.ferrule.modbus.pdu.PduFields.word;

import io.ferrule.modbus.Area;
import io.ferrule.modbus.Direction;
import io.ferrule.modbus.Refusal;
import io.ferrule.modbus.pdu.FunctionCode;
import io.ferrule.modbus.pdu.PduLengths;

/** Decodes requests, checking in the specification's order: function, quantities, addresses. */
final class RequestDecoder {
  private RequestDecoder() {}

  static RequestPdu decode(byte[] pdu) throws Refusal {
    FunctionCode function = FunctionCode.of(Byte.toUnsignedInt(pdu[0]));
    if (function == null) {
      throw unsupported(pdu);
    }
    return switch (function) {
      case READ_COILS -> read(Area.COIL, sized(pdu));
      case READ_DISCRETE_INPUTS -> read(Area.DISCRETE, sized(pdu));
      case READ_HOLDING_REGISTERS -> read(Area.HOLDING, sized(pdu));
      case READ_INPUT_REGISTERS -> read(Area.INPUT, sized(pdu));
      case WRITE_SINGLE_COIL -> writeSingleCoil(sized(pdu));
      case WRITE_SINGLE_REGISTER ->
          new WriteSingleRegisterRequest(word(sized(pdu), 1), word(pdu, 3));
      case WRITE_MULTIPLE_COILS -> writeMultipleCoils(sized(pdu));
      case WRITE_MULTIPLE_REGISTERS -> writeMultipleRegisters(sized(pdu));
      case MASK_WRITE_REGISTER ->
          new MaskWriteRegisterRequest(word(sized(pdu), 1), word(pdu, 3), word(pdu, 5));
      case READ_WRITE_MULTIPLE_REGISTERS -> readWriteMultipleRegisters(sized(pdu));
      case DIAGNOSTICS -> diagnostics(pdu);
      case ENCAPSULATED_INTERFACE_TRANSPORT -> readDeviceIdentification(pdu);
      default -> throw unsupported(pdu);
    };
  }

  private static RequestPdu read(Area area, byte[] pdu) throws Refusal {
    int quantity = quantity(pdu, 3, area.mostRead());
    return ReadRequest.of(area, address(pdu, 1, quantity), quantity);
  }

  private static RequestPdu writeSingleCoil(byte[] pdu) throws Refusal {
    int value = word(pdu, 3);
    if (value != 0 && value != WriteSingleCoilRequest.ON) {
      throw new Refusal(ILLEGAL_DATA_VALUE, "a coil takes 0000 or FF00, not %04X".formatted(value));
    }
    return new WriteSingleCoilRequest(word(pdu, 1), value != 0);
  }

  private static RequestPdu writeMultipleCoils(byte[] pdu) throws Refusal {
    int quantity = quantity(pdu, 3, WriteMultipleCoilsRequest.MAX_QUANTITY);
    return new WriteMultipleCoilsRequest(address(pdu, 1, quantity), quantity, tail(pdu, 6));
  }

  private static RequestPdu writeMultipleRegisters(byte[] pdu) throws Refusal {
    int quantity = quantity(pdu, 3, WriteMultipleRegistersRequest.MAX_QUANTITY);
    return new WriteMultipleRegistersRequest(address(pdu, 1, quantity), quantity, tail(pdu, 6));
  }

  private static RequestPdu readWriteMultipleRegisters(byte[] pdu) throws Refusal {
    int toWrite = quantity(pdu, 7, ReadWriteMultipleRegistersRequest.MAX_WRITE_QUANTITY);
    int toRead = quantity(pdu, 3, Area.HOLDING.mostRead());
    return new ReadWriteMultipleRegistersRequest(
        new ReadHoldingRegistersRequest(address(pdu, 1, toRead), toRead),
        new WriteMultipleRegistersRequest(address(pdu, 5, toWrite), toWrite, tail(pdu, 10)));
  }

  private static RequestPdu diagnostics(byte[] pdu) throws Refusal {
    int subFunction = word(PduLengths.isReturnQueryData(pdu) ? pdu : sized(pdu), 1);
    return new DiagnosticsRequest(subFunction, tail(pdu, 3));
  }

  private static RequestPdu readDeviceIdentification(byte[] pdu) throws Refusal {
    if (pdu.length > 1 && pdu[1] != FunctionCode.MEI_READ_DEVICE_IDENTIFICATION) {
      throw new Refusal(ILLEGAL_FUNCTION, "function 43 is supported with interface 14 only");
    }
    int code = sized(pdu)[2];
    if (code < ReadDeviceIdentificationRequest.BASIC
        || code > ReadDeviceIdentificationRequest.ONE_OBJECT) {
      throw new Refusal(ILLEGAL_DATA_VALUE, "the identification code must be 1 to 4");
    }
    return new ReadDeviceIdentificationRequest(code, Byte.toUnsignedInt(pdu[3]));
  }

  private static Refusal unsupported(byte[] pdu) {
    return new Refusal(
        ILLEGAL_FUNCTION, "function " + Byte.toUnsignedInt(pdu[0]) + " is not supported");
  }

  private static byte[] sized(byte[] pdu) throws Refusal {
    if (!Direction.REQUEST.fits(pdu)) {
      throw new Refusal(ILLEGAL_DATA_VALUE, "the length does not suit function " + pdu[0]);
    }
    return pdu;
  }

  private static int quantity(byte[] pdu, int at, int max) throws Refusal {
    int quantity = word(pdu, at);
    if (quantity < 1 || quantity > max) {
      throw new Refusal(
          ILLEGAL_DATA_VALUE, "the quantity must be 1 to " + max + ", not " + quantity);
    }
    return quantity;
  }

  private static int address(byte[] pdu, int at, int quantity) throws Refusal {
    int address = word(pdu, at);
    if (address + quantity > Area.SIZE) {
      throw new Refusal(ILLEGAL_DATA_ADDRESS, "the range runs past address 65535");
    }
    return address;
  }
}
