package io.ferrule.modbus.pdu.response;

import static io.ferrule.modbus.pdu.PduFields.word;

import io.ferrule.modbus.Direction;
import io.ferrule.modbus.pdu.FunctionCode;
import io.ferrule.modbus.pdu.PduFields;
import io.ferrule.modbus.pdu.PduLengths;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Decodes responses. Whether one answers a given request is for the master to decide. */
final class ResponseDecoder {
  private ResponseDecoder() {}

  static Optional<ResponsePdu> decode(byte[] pdu) {
    if (!Direction.REPLY.fits(pdu) && !PduLengths.isReturnQueryData(pdu)) {
      return Optional.empty();
    }
    int code = Byte.toUnsignedInt(pdu[0]);
    if (code > FunctionCode.EXCEPTION_FLAG) {
      return Optional.of(
          new ExceptionResponse(code - FunctionCode.EXCEPTION_FLAG, Byte.toUnsignedInt(pdu[1])));
    }
    return Optional.ofNullable(FunctionCode.of(code)).map(function -> normal(function, pdu));
  }

  private static @Nullable ResponsePdu normal(FunctionCode function, byte[] pdu) {
    return switch (function) {
      case READ_COILS -> new ReadCoilsResponse(data(pdu));
      case READ_DISCRETE_INPUTS -> new ReadDiscreteInputsResponse(data(pdu));
      case READ_HOLDING_REGISTERS -> new ReadHoldingRegistersResponse(data(pdu));
      case READ_INPUT_REGISTERS -> new ReadInputRegistersResponse(data(pdu));
      case WRITE_SINGLE_COIL -> new WriteSingleCoilResponse(word(pdu, 1), word(pdu, 3));
      case WRITE_SINGLE_REGISTER -> new WriteSingleRegisterResponse(word(pdu, 1), word(pdu, 3));
      case DIAGNOSTICS -> new DiagnosticsResponse(word(pdu, 1), PduFields.tail(pdu, 3));
      case WRITE_MULTIPLE_COILS -> new WriteMultipleCoilsResponse(word(pdu, 1), word(pdu, 3));
      case WRITE_MULTIPLE_REGISTERS ->
          new WriteMultipleRegistersResponse(word(pdu, 1), word(pdu, 3));
      case MASK_WRITE_REGISTER ->
          new MaskWriteRegisterResponse(word(pdu, 1), word(pdu, 3), word(pdu, 5));
      case READ_WRITE_MULTIPLE_REGISTERS -> new ReadWriteMultipleRegistersResponse(data(pdu));
      case ENCAPSULATED_INTERFACE_TRANSPORT -> ReadDeviceIdentificationResponse.decode(pdu);
      default -> null;
    };
  }

  private static ByteBuffer data(byte[] pdu) {
    return PduFields.tail(pdu, ReadResponse.HEADER_LENGTH);
  }
}
