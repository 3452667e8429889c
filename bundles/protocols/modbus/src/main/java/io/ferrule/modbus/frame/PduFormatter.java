package io.ferrule.modbus.frame;

import io.ferrule.modbus.Area;
import io.ferrule.modbus.Direction;
import io.ferrule.modbus.ExceptionCode;
import io.ferrule.modbus.Refusal;
import io.ferrule.modbus.pdu.request.DiagnosticsRequest;
import io.ferrule.modbus.pdu.request.MaskWriteRegisterRequest;
import io.ferrule.modbus.pdu.request.ReadRequest;
import io.ferrule.modbus.pdu.request.ReadWriteMultipleRegistersRequest;
import io.ferrule.modbus.pdu.request.RequestPdu;
import io.ferrule.modbus.pdu.request.WriteRequest;
import io.ferrule.modbus.pdu.response.DiagnosticsResponse;
import io.ferrule.modbus.pdu.response.ExceptionResponse;
import io.ferrule.modbus.pdu.response.MaskWriteRegisterResponse;
import io.ferrule.modbus.pdu.response.ReadCoilsResponse;
import io.ferrule.modbus.pdu.response.ReadDeviceIdentificationResponse;
import io.ferrule.modbus.pdu.response.ReadDiscreteInputsResponse;
import io.ferrule.modbus.pdu.response.ReadResponse;
import io.ferrule.modbus.pdu.response.ResponsePdu;
import io.ferrule.modbus.pdu.response.WriteMultipleCoilsResponse;
import io.ferrule.modbus.pdu.response.WriteMultipleRegistersResponse;
import io.ferrule.modbus.pdu.response.WriteSingleCoilResponse;
import io.ferrule.modbus.pdu.response.WriteSingleRegisterResponse;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Optional;

/** Describes PDUs as text, for the traffic view. Addresses are those on the wire. */
public final class PduFormatter {
  private static final int MAX_VALUES_SHOWN = 8;

  private PduFormatter() {}

  /**
   * Describes one PDU. A slave also receives the replies of other slaves, so a PDU that can only be
   * a reply is described as one, whatever the direction.
   */
  public static String format(byte[] pdu, Direction direction) {
    String function = "function " + Byte.toUnsignedInt(pdu[0]);
    boolean fitsReply = Direction.REPLY.fits(pdu);
    if (direction == Direction.REPLY || (fitsReply && !Direction.REQUEST.fits(pdu))) {
      Optional<ResponsePdu> response = fitsReply ? ResponsePdu.decode(pdu) : Optional.empty();
      return response.map(PduFormatter::response).orElse(function + " reply");
    }
    try {
      return request(RequestPdu.decode(pdu));
    } catch (Refusal refusal) {
      return function + " request (" + refusal.getMessage() + ")";
    }
  }

  private static String request(RequestPdu request) {
    if (request instanceof ReadRequest read) {
      return "read " + read.area().range(read.address(), read.quantity());
    }
    if (request instanceof WriteRequest write) {
      return "write "
          + write.area().range(write.address(), write.quantity())
          + " = "
          + values(write.area(), write.quantity(), write.data());
    }
    if (request instanceof MaskWriteRegisterRequest mask) {
      return "mask holding:%d with AND %04X, OR %04X"
          .formatted(mask.address(), mask.andMask(), mask.orMask());
    }
    if (request instanceof ReadWriteMultipleRegistersRequest both) {
      return request(both.write()) + ", then " + request(both.read());
    }
    if (request instanceof DiagnosticsRequest diagnostics) {
      return "diagnostics, sub-function " + diagnostics.subFunction();
    }
    return "read identification";
  }

  private static String response(ResponsePdu response) {
    if (response instanceof ExceptionResponse exception) {
      return "function %d refused with %s"
          .formatted(exception.function(), ExceptionCode.describe(exception.exceptionCode()));
    }
    if (response instanceof ReadResponse read) {
      return read instanceof ReadCoilsResponse || read instanceof ReadDiscreteInputsResponse
          ? "bits " + values(Area.COIL, Byte.SIZE * read.data().limit(), read.data())
          : "registers " + values(Area.HOLDING, read.data().limit() / 2, read.data());
    }
    if (response instanceof DiagnosticsResponse diagnostics) {
      return "diagnostics, sub-function "
          + diagnostics.subFunction()
          + " gives "
          + diagnostics.dataWord();
    }
    if (response instanceof ReadDeviceIdentificationResponse identification) {
      return "identification, " + identification.objects().size() + " objects";
    }
    return "wrote " + writtenRange(response);
  }

  private static String writtenRange(ResponsePdu response) {
    if (response instanceof WriteSingleCoilResponse coil) {
      return Area.COIL.range(coil.address(), 1);
    }
    if (response instanceof WriteSingleRegisterResponse register) {
      return Area.HOLDING.range(register.address(), 1);
    }
    if (response instanceof WriteMultipleCoilsResponse coils) {
      return Area.COIL.range(coils.address(), coils.quantity());
    }
    if (response instanceof WriteMultipleRegistersResponse registers) {
      return Area.HOLDING.range(registers.address(), registers.quantity());
    }
    return Area.HOLDING.range(((MaskWriteRegisterResponse) response).address(), 1);
  }

  private static String values(Area area, int count, ByteBuffer data) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < Math.min(count, MAX_VALUES_SHOWN); i++) {
      text.append(i == 0 ? "" : " ");
      if (area.bits()) {
        text.append((data.get(i / 8) >> (i % 8)) & 1);
      } else {
        text.append(HexFormat.of().withUpperCase().toHexDigits(data.getShort(2 * i)));
      }
    }
    return count > MAX_VALUES_SHOWN ? text + " ..." : text.toString();
  }
}
