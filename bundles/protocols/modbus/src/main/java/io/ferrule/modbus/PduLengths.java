package io.ferrule.modbus;

import static io.ferrule.modbus.Framing.INCOMPLETE;
import static io.ferrule.modbus.Framing.INVALID;

/** The length of every public function's PDUs, also of those that only other slaves serve. */
final class PduLengths {
  private static final int IDENTIFICATION_HEADER = 7;

  private PduLengths() {}

  static int request(Octets in, int from) {
    return switch (in.at(from)) {
      case Functions.EXCEPTION_STATUS,
          Functions.EVENT_COUNTER,
          Functions.EVENT_LOG,
          Functions.SERVER_ID ->
          1;
      case Functions.READ_FIFO -> 3;
      case Functions.READ_COILS,
          Functions.READ_DISCRETES,
          Functions.READ_HOLDING,
          Functions.READ_INPUTS,
          Functions.WRITE_COIL,
          Functions.WRITE_REGISTER,
          Functions.DIAGNOSTICS ->
          5;
      case Functions.MASK_WRITE -> 7;
      case Functions.WRITE_COILS -> written(in, from, 5, Area.COIL);
      case Functions.WRITE_REGISTERS -> written(in, from, 5, Area.HOLDING);
      case Functions.READ_WRITE -> written(in, from, 9, Area.HOLDING);
      case Functions.READ_FILE, Functions.WRITE_FILE -> counted(in, from, 1);
      case Functions.ENCAPSULATED ->
          in.size() > from + 1 && in.at(from + 1) != Functions.IDENTIFICATION ? INVALID : 4;
      default -> INVALID;
    };
  }

  static int reply(Octets in, int from) {
    return switch (in.at(from)) {
      case Functions.EXCEPTION_STATUS -> 2;
      case Functions.WRITE_COIL,
          Functions.WRITE_REGISTER,
          Functions.DIAGNOSTICS,
          Functions.EVENT_COUNTER,
          Functions.WRITE_COILS,
          Functions.WRITE_REGISTERS ->
          5;
      case Functions.MASK_WRITE -> 7;
      case Functions.READ_COILS,
          Functions.READ_DISCRETES,
          Functions.READ_HOLDING,
          Functions.READ_INPUTS,
          Functions.EVENT_LOG,
          Functions.SERVER_ID,
          Functions.READ_FILE,
          Functions.WRITE_FILE,
          Functions.READ_WRITE ->
          counted(in, from, 1);
      case Functions.READ_FIFO -> in.size() > from + 2 ? 3 + in.word(from + 1) : INCOMPLETE;
      case Functions.ENCAPSULATED -> identification(in, from);
      default -> in.at(from) > Functions.EXCEPTION ? 2 : INVALID;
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
    if (in.size() > from + 1 && in.at(from + 1) != Functions.IDENTIFICATION) {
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
