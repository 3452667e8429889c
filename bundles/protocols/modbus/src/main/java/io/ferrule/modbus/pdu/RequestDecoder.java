package io.ferrule.modbus.pdu;

import static io.ferrule.modbus.ExceptionCode.ILLEGAL_DATA_ADDRESS;
import static io.ferrule.modbus.ExceptionCode.ILLEGAL_DATA_VALUE;
import static io.ferrule.modbus.ExceptionCode.ILLEGAL_FUNCTION;

import io.ferrule.modbus.Area;
import io.ferrule.modbus.Direction;
import io.ferrule.modbus.Refusal;
import io.ferrule.modbus.Request;
import java.nio.ByteBuffer;

/** Decodes requests, checking in the specification's order: function, quantities, addresses. */
public final class RequestDecoder {
  private static final int MOST_COILS_WRITTEN = 1968;
  private static final int MOST_REGISTERS_WRITTEN = 123;
  private static final int MOST_WRITTEN_WITH_A_READ = 121;
  private static final int COIL_ON = 0xFF00;

  private RequestDecoder() {}

  public static Request decode(byte[] pdu) throws Refusal {
    int function = Byte.toUnsignedInt(pdu[0]);
    return switch (function) {
      case FunctionCode.READ_COILS -> read(Area.COIL, sized(pdu));
      case FunctionCode.READ_DISCRETES -> read(Area.DISCRETE, sized(pdu));
      case FunctionCode.READ_HOLDING -> read(Area.HOLDING, sized(pdu));
      case FunctionCode.READ_INPUTS -> read(Area.INPUT, sized(pdu));
      case FunctionCode.WRITE_COIL -> writeCoil(sized(pdu));
      case FunctionCode.WRITE_REGISTER ->
          new Request.Write(Area.HOLDING, word(sized(pdu), 1), 1, tail(pdu, 3));
      case FunctionCode.WRITE_COILS -> write(Area.COIL, sized(pdu), 1, MOST_COILS_WRITTEN);
      case FunctionCode.WRITE_REGISTERS ->
          write(Area.HOLDING, sized(pdu), 1, MOST_REGISTERS_WRITTEN);
      case FunctionCode.MASK_WRITE ->
          new Request.MaskWrite(word(sized(pdu), 1), word(pdu, 3), word(pdu, 5));
      case FunctionCode.READ_WRITE -> readWrite(sized(pdu));
      case FunctionCode.DIAGNOSTICS -> diagnose(pdu);
      case FunctionCode.ENCAPSULATED -> identify(pdu);
      default -> throw new Refusal(ILLEGAL_FUNCTION, "function " + function + " is not supported");
    };
  }

  private static Request.Read read(Area area, byte[] pdu) throws Refusal {
    int count = quantity(pdu, 3, area.mostRead());
    return new Request.Read(area, start(pdu, 1, count), count);
  }

  private static Request.Write write(Area area, byte[] pdu, int at, int most) throws Refusal {
    int count = quantity(pdu, at + 2, most);
    return new Request.Write(area, start(pdu, at, count), count, tail(pdu, at + 5));
  }

  private static Request writeCoil(byte[] pdu) throws Refusal {
    int value = word(pdu, 3);
    if (value != 0 && value != COIL_ON) {
      throw new Refusal(ILLEGAL_DATA_VALUE, "a coil takes 0000 or FF00, not %04X".formatted(value));
    }
    byte[] bit = {(byte) (value == COIL_ON ? 1 : 0)};
    return new Request.Write(Area.COIL, word(pdu, 1), 1, tail(bit, 0));
  }

  private static Request readWrite(byte[] pdu) throws Refusal {
    quantity(pdu, 7, MOST_WRITTEN_WITH_A_READ);
    return new Request.ReadWrite(
        read(Area.HOLDING, pdu), write(Area.HOLDING, pdu, 5, MOST_WRITTEN_WITH_A_READ));
  }

  /** Sub-function 0 returns data of any length; all the others carry one word. */
  private static Request diagnose(byte[] pdu) throws Refusal {
    boolean returnsData = pdu.length >= 5 && word(pdu, 1) == 0;
    return new Request.Diagnose(word(returnsData ? pdu : sized(pdu), 1), word(pdu, 3));
  }

  private static Request identify(byte[] pdu) throws Refusal {
    if (pdu.length > 1 && pdu[1] != FunctionCode.IDENTIFICATION) {
      throw new Refusal(ILLEGAL_FUNCTION, "function 43 is supported with interface 14 only");
    }
    int code = sized(pdu)[2];
    if (code < 1 || code > 4) {
      throw new Refusal(ILLEGAL_DATA_VALUE, "the identification code must be 1 to 4");
    }
    return new Request.Identify(code, Byte.toUnsignedInt(pdu[3]));
  }

  private static byte[] sized(byte[] pdu) throws Refusal {
    if (!Direction.REQUEST.fits(pdu)) {
      throw new Refusal(ILLEGAL_DATA_VALUE, "the length does not suit function " + pdu[0]);
    }
    return pdu;
  }

  private static int quantity(byte[] pdu, int at, int most) throws Refusal {
    int count = word(pdu, at);
    if (count < 1 || count > most) {
      throw new Refusal(ILLEGAL_DATA_VALUE, "the quantity must be 1 to " + most + ", not " + count);
    }
    return count;
  }

  private static int start(byte[] pdu, int at, int count) throws Refusal {
    int start = word(pdu, at);
    if (start + count > Area.SIZE) {
      throw new Refusal(ILLEGAL_DATA_ADDRESS, "the range runs past address 65535");
    }
    return start;
  }

  private static int word(byte[] pdu, int at) {
    return Byte.toUnsignedInt(pdu[at]) << 8 | Byte.toUnsignedInt(pdu[at + 1]);
  }

  private static ByteBuffer tail(byte[] bytes, int from) {
    return ByteBuffer.wrap(bytes).slice(from, bytes.length - from).asReadOnlyBuffer();
  }
}
