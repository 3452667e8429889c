package io.ferrule.modbus;

import java.nio.ByteBuffer;
import java.util.HexFormat;

/** Puts PDUs in words. Addresses are those on the wire. */
final class PduWords {
  private static final int MOST_SHOWN = 8;

  private PduWords() {}

  /** A slave also hears its neighbours' replies, so a shape that only a reply has is read so. */
  static String of(byte[] pdu, Direction direction) {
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
    if (function > Functions.EXCEPTION) {
      return "function %d refused with %s"
          .formatted(function - Functions.EXCEPTION, ExceptionCode.describe(in.at(1)));
    }
    ByteBuffer data = ByteBuffer.wrap(pdu).slice(2, pdu.length - 2);
    return switch (function) {
      case Functions.READ_COILS, Functions.READ_DISCRETES ->
          "bits " + values(Area.COIL, 8 * in.at(1), data);
      case Functions.READ_HOLDING, Functions.READ_INPUTS, Functions.READ_WRITE ->
          "registers " + values(Area.HOLDING, in.at(1) / 2, data);
      case Functions.WRITE_COIL -> "wrote " + Area.COIL.range(in.word(1), 1);
      case Functions.WRITE_REGISTER, Functions.MASK_WRITE ->
          "wrote " + Area.HOLDING.range(in.word(1), 1);
      case Functions.WRITE_COILS -> "wrote " + Area.COIL.range(in.word(1), in.word(3));
      case Functions.WRITE_REGISTERS -> "wrote " + Area.HOLDING.range(in.word(1), in.word(3));
      case Functions.DIAGNOSTICS ->
          "diagnostics, sub-function " + in.word(1) + " gives " + in.word(3);
      case Functions.ENCAPSULATED -> "identification, " + in.at(6) + " objects";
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
