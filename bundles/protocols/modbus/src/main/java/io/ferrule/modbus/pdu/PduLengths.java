package io.ferrule.modbus.pdu;

import static io.ferrule.modbus.Framing.INCOMPLETE;
import static io.ferrule.modbus.Framing.INVALID;

import io.ferrule.modbus.Area;
import io.ferrule.modbus.Direction;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Octets;

/**
 * The PDU lengths of all public functions. That includes those that Ferrule does not serve, because
 * on a shared RTU line it must skip other slaves' frames.
 */
public final class PduLengths {
  private static final int IDENTIFICATION_HEADER = 7;

  private PduLengths() {}

  /** The length of the request at this index; see {@link Direction#pduLength}. */
  public static int request(Octets in, int from) {
    FunctionCode function = FunctionCode.of(in.at(from));
    if (function == null) {
      return INVALID;
    }
    return switch (function) {
      case READ_EXCEPTION_STATUS, GET_COMM_EVENT_COUNTER, GET_COMM_EVENT_LOG, REPORT_SERVER_ID -> 1;
      case READ_FIFO_QUEUE -> 3;
      case READ_COILS,
          READ_DISCRETE_INPUTS,
          READ_HOLDING_REGISTERS,
          READ_INPUT_REGISTERS,
          WRITE_SINGLE_COIL,
          WRITE_SINGLE_REGISTER,
          DIAGNOSTICS ->
          5;
      case MASK_WRITE_REGISTER -> 7;
      case WRITE_MULTIPLE_COILS -> written(in, from, 5, Area.COIL);
      case WRITE_MULTIPLE_REGISTERS -> written(in, from, 5, Area.HOLDING);
      case READ_WRITE_MULTIPLE_REGISTERS -> written(in, from, 9, Area.HOLDING);
      case READ_FILE_RECORD, WRITE_FILE_RECORD -> counted(in, from, 1);
      case ENCAPSULATED_INTERFACE_TRANSPORT -> hasOtherMeiType(in, from) ? INVALID : 4;
    };
  }

  /** The length of the response at this index; see {@link Direction#pduLength}. */
  public static int reply(Octets in, int from) {
    FunctionCode function = FunctionCode.of(in.at(from));
    if (function == null) {
      return in.at(from) > FunctionCode.EXCEPTION_FLAG ? 2 : INVALID;
    }
    return switch (function) {
      case READ_EXCEPTION_STATUS -> 2;
      case WRITE_SINGLE_COIL,
          WRITE_SINGLE_REGISTER,
          DIAGNOSTICS,
          GET_COMM_EVENT_COUNTER,
          WRITE_MULTIPLE_COILS,
          WRITE_MULTIPLE_REGISTERS ->
          5;
      case MASK_WRITE_REGISTER -> 7;
      case READ_COILS,
          READ_DISCRETE_INPUTS,
          READ_HOLDING_REGISTERS,
          READ_INPUT_REGISTERS,
          GET_COMM_EVENT_LOG,
          REPORT_SERVER_ID,
          READ_FILE_RECORD,
          WRITE_FILE_RECORD,
          READ_WRITE_MULTIPLE_REGISTERS ->
          counted(in, from, 1);
      case READ_FIFO_QUEUE -> in.size() > from + 2 ? 3 + in.word(from + 1) : INCOMPLETE;
      case ENCAPSULATED_INTERFACE_TRANSPORT -> identification(in, from);
    };
  }

  /**
   * Whether this is Return Query Data (function 8, sub-function 0) with at least one word. Its data
   * may have any length, and no field of the PDU gives that length.
   */
  public static boolean isReturnQueryData(byte[] pdu) {
    return pdu.length >= 5
        && pdu[0] == FunctionCode.DIAGNOSTICS.code()
        && PduFields.word(pdu, 1) == 0;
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

  private static boolean hasOtherMeiType(Octets in, int from) {
    return in.size() > from + 1 && in.at(from + 1) != FunctionCode.MEI_READ_DEVICE_IDENTIFICATION;
  }

  private static int identification(Octets in, int from) {
    if (hasOtherMeiType(in, from)) {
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
