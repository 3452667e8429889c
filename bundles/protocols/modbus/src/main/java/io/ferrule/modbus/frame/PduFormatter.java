package io.ferrule.modbus.frame;

import io.ferrule.modbus.Area;
import io.ferrule.modbus.Direction;
import io.ferrule.modbus.ExceptionCode;
import io.ferrule.modbus.Octets;
import io.ferrule.modbus.Refusal;
import io.ferrule.modbus.Request;
import io.ferrule.modbus.pdu.FunctionCode;
import java.nio.ByteBuffer;
import java.util.HexFormat;

/** Puts PDUs in words. Addresses are those on the wire. */
public final class PduFormatter {
  private static final int MOST_SHOWN = 8;

  private PduFormatter() {}

  /** A slave also hears its neighbours' replies, so a shape that only a reply has is read so. */
  public static String format(byte[] pdu, Direction direction) {
    boolean reply =
        direction == Direction.REPLY || (!Direction.REQUEST.fits(pdu) && Direction.REPLY.fits(pdu));
    if (reply) {
      return reply(pdu);
    }
    try {
      return request(Request.decode(pdu));
    } catch (Refusal refusal) {
      return "function " + Byte.toUnsignedInt(pdu[0]) + " request (" + refusal.getMessage() + ")";
    }
  }

  private static String request(Request request) {
    if (request instanceof Request.Read read) {
      return "read " + read.area().range(read.start(), read.count());
    }
    if (request instanceof Request.Write write) {
      return "write "
          + write.area().range(write.start(), write.count())
          + " = "
          + values(write.area(), write.count(), write.data());
    }
    if (request instanceof Request.MaskWrite mask) {
      return "mask holding:%d with AND %04X, OR %04X"
          .formatted(mask.address(), mask.and(), mask.or());
    }
    if (request instanceof Request.ReadWrite both) {
      return request(both.write()) + ", then " + request(both.read());
    }
    if (request instanceof Request.Diagnose diagnose) {
      return "diagnostics, sub-function " + diagnose.subFunction();
    }
    return "read identification";
  }

  private static String reply(byte[] pdu) {
    Octets in = Octets.of(pdu);
    int function = in.at(0);
    String plain = "function " + function + " reply";
    if (!Direction.REPLY.fits(pdu)) {
      return plain;
    }
    if (function > FunctionCode.EXCEPTION) {
      return "function %d refused with %s"
          .formatted(function - FunctionCode.EXCEPTION, ExceptionCode.describe(in.at(1)));
    }
    ByteBuffer data = ByteBuffer.wrap(pdu).slice(2, pdu.length - 2);
    return switch (function) {
      case FunctionCode.READ_COILS, FunctionCode.READ_DISCRETES ->
          "bits " + values(Area.COIL, 8 * in.at(1), data);
      case FunctionCode.READ_HOLDING, FunctionCode.READ_INPUTS, FunctionCode.READ_WRITE ->
          "registers " + values(Area.HOLDING, in.at(1) / 2, data);
      case FunctionCode.WRITE_COIL -> "wrote " + Area.COIL.range(in.word(1), 1);
      case FunctionCode.WRITE_REGISTER, FunctionCode.MASK_WRITE ->
          "wrote " + Area.HOLDING.range(in.word(1), 1);
      case FunctionCode.WRITE_COILS -> "wrote " + Area.COIL.range(in.word(1), in.word(3));
      case FunctionCode.WRITE_REGISTERS -> "wrote " + Area.HOLDING.range(in.word(1), in.word(3));
      case FunctionCode.DIAGNOSTICS ->
          "diagnostics, sub-function " + in.word(1) + " gives " + in.word(3);
      case FunctionCode.ENCAPSULATED -> "identification, " + in.at(6) + " objects";
      default -> plain;
    };
  }

  private static String values(Area area, int count, ByteBuffer data) {
    StringBuilder words = new StringBuilder();
    for (int i = 0; i < Math.min(count, MOST_SHOWN); i++) {
      words.append(i == 0 ? "" : " ");
      if (area.bits()) {
        words.append((data.get(i / 8) >> (i % 8)) & 1);
      } else {
        words.append(HexFormat.of().withUpperCase().toHexDigits(data.getShort(2 * i)));
      }
    }
    return count > MOST_SHOWN ? words + " ..." : words.toString();
  }
}
