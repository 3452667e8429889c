package io.ferrule.modbus.pdu;

import static io.ferrule.modbus.Framing.INCOMPLETE;
import static io.ferrule.modbus.Framing.INVALID;

import io.ferrule.modbus.Area;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Octets;

/** The length of every public function's PDUs, also of those that only other slaves serve. */
public final class PduLengths {
  private static final int IDENTIFICATION_HEADER = 7;

  private PduLengths() {}

  public static int request(Octets in, int from) {
    return switch (in.at(from)) {
      case FunctionCode.EXCEPTION_STATUS,
          FunctionCode.EVENT_COUNTER,
          FunctionCode.EVENT_LOG,
          FunctionCode.SERVER_ID ->
          1;
      case FunctionCode.READ_FIFO -> 3;
      case FunctionCode.READ_COILS,
          FunctionCode.READ_DISCRETES,
          FunctionCode.READ_HOLDING,
          FunctionCode.READ_INPUTS,
          FunctionCode.WRITE_COIL,
          FunctionCode.WRITE_REGISTER,
          FunctionCode.DIAGNOSTICS ->
          5;
      case FunctionCode.MASK_WRITE -> 7;
      case FunctionCode.WRITE_COILS -> written(in, from, 5, Area.COIL);
      case FunctionCode.WRITE_REGISTERS -> written(in, from, 5, Area.HOLDING);
      case FunctionCode.READ_WRITE -> written(in, from, 9, Area.HOLDING);
      case FunctionCode.READ_FILE, FunctionCode.WRITE_FILE -> counted(in, from, 1);
      case FunctionCode.ENCAPSULATED ->
          in.size() > from + 1 && in.at(from + 1) != FunctionCode.IDENTIFICATION ? INVALID : 4;
      default -> INVALID;
    };
  }

  public static int reply(Octets in, int from) {
    return switch (in.at(from)) {
      case FunctionCode.EXCEPTION_STATUS -> 2;
      case FunctionCode.WRITE_COIL,
          FunctionCode.WRITE_REGISTER,
          FunctionCode.DIAGNOSTICS,
          FunctionCode.EVENT_COUNTER,
          FunctionCode.WRITE_COILS,
          FunctionCode.WRITE_REGISTERS ->
          5;
      case FunctionCode.MASK_WRITE -> 7;
      case FunctionCode.READ_COILS,
          FunctionCode.READ_DISCRETES,
          FunctionCode.READ_HOLDING,
          FunctionCode.READ_INPUTS,
          FunctionCode.EVENT_LOG,
          FunctionCode.SERVER_ID,
          FunctionCode.READ_FILE,
          FunctionCode.WRITE_FILE,
          FunctionCode.READ_WRITE ->
          counted(in, from, 1);
      case FunctionCode.READ_FIFO -> in.size() > from + 2 ? 3 + in.word(from + 1) : INCOMPLETE;
      case FunctionCode.ENCAPSULATED -> identification(in, from);
      default -> in.at(from) > FunctionCode.EXCEPTION ? 2 : INVALID;
    };
  }

  private static int counted(Octets in, int from, int countAt) {
    return in.size() > from + countAt ? countAt + 1 + in.at(from + countAt) : INCOMPLETE;
  }

  /** The quantity comes just before the byte count, and the two must agree. */
  private static int written(Octets in, int from, int countAt, Area area) {
    int length = counted(in, from, countAt);
    return length == INCOMPLETE
            || in.at(from + countAt) == area.bytesFor(in.word(from + countAt - 2))
        ? length
        : INVALID;
  }

  private static int identification(Octets in, int from) {
    if (in.size() > from + 1 && in.at(from + 1) != FunctionCode.IDENTIFICATION) {
      return INVALID;
    }
    int length = IDENTIFICATION_HEADER;
    if (in.size() < from + length) {
      return INCOMPLETE;
    }
    for (int left = in.at(from + length - 1); left > 0 && length <= Frame.LONGEST_PDU; left--) {
      if (in.size() < from + length + 2) {
        return INCOMPLETE;
      }
      length += 2 + in.at(from + length + 1);
    }
    return length;
  }
}
