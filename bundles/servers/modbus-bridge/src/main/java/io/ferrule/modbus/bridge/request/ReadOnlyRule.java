package io.ferrule.modbus.bridge.request;

import io.ferrule.modbus.Direction;
import io.ferrule.modbus.ExceptionCode;
import io.ferrule.modbus.Octets;
import io.ferrule.modbus.Refusal;
import io.ferrule.modbus.pdu.FunctionCode;
import java.util.stream.IntStream;

/**
 * Tells the requests that change nothing in a device from all others. A read must have exactly the
 * right length: an RTU device could take further bytes for a second frame, which may be a write.
 */
final class ReadOnlyRule {
  private static final int RETURN_QUERY_DATA = 0;
  private static final int RETURN_DIAGNOSTIC_REGISTER = 2;
  private static final int FIRST_COUNTER = 11;
  private static final int LAST_COUNTER = 18;
  private static final int FILE_SUB_REQUEST = 7;
  private static final int FILE_REFERENCE_TYPE = 6;

  private ReadOnlyRule() {}

  static boolean allows(byte[] pdu) {
    return isReadFunction(pdu) && isWellFormed(pdu);
  }

  static void check(byte[] pdu) throws Refusal {
    if (!isReadFunction(pdu)) {
      throw new Refusal(
          ExceptionCode.ILLEGAL_FUNCTION,
          name(pdu) + " may change a device; set read.only = false to allow it");
    }
    if (!isWellFormed(pdu)) {
      throw new Refusal(
          ExceptionCode.ILLEGAL_DATA_VALUE,
          name(pdu) + " does not have its standard form; set read.only = false to allow it");
    }
  }

  private static boolean isReadFunction(byte[] pdu) {
    FunctionCode function = FunctionCode.of(Byte.toUnsignedInt(pdu[0]));
    if (function == null) {
      return false;
    }
    return switch (function) {
      case READ_COILS,
          READ_DISCRETE_INPUTS,
          READ_HOLDING_REGISTERS,
          READ_INPUT_REGISTERS,
          READ_EXCEPTION_STATUS,
          GET_COMM_EVENT_COUNTER,
          GET_COMM_EVENT_LOG,
          REPORT_SERVER_ID,
          READ_FILE_RECORD,
          READ_FIFO_QUEUE ->
          true;
      case WRITE_SINGLE_COIL,
          WRITE_SINGLE_REGISTER,
          WRITE_MULTIPLE_COILS,
          WRITE_MULTIPLE_REGISTERS,
          WRITE_FILE_RECORD,
          MASK_WRITE_REGISTER,
          READ_WRITE_MULTIPLE_REGISTERS ->
          false;
      case DIAGNOSTICS -> pdu.length > 2 && onlyReports(Octets.of(pdu).word(1));
      case ENCAPSULATED_INTERFACE_TRANSPORT ->
          pdu.length > 1 && pdu[1] == FunctionCode.MEI_READ_DEVICE_IDENTIFICATION;
    };
  }

  private static boolean onlyReports(int subFunction) {
    return subFunction == RETURN_QUERY_DATA
        || subFunction == RETURN_DIAGNOSTIC_REGISTER
        || (subFunction >= FIRST_COUNTER && subFunction <= LAST_COUNTER);
  }

  private static boolean isWellFormed(byte[] pdu) {
    if (!Direction.REQUEST.fits(pdu)) {
      return false;
    }
    return pdu[0] != FunctionCode.READ_FILE_RECORD.code()
        || IntStream.iterate(2, at -> at < pdu.length, at -> at + FILE_SUB_REQUEST)
            .allMatch(at -> pdu[at] == FILE_REFERENCE_TYPE && at + FILE_SUB_REQUEST <= pdu.length);
  }

  private static String name(byte[] pdu) {
    boolean diagnostics = pdu[0] == FunctionCode.DIAGNOSTICS.code() && pdu.length > 2;
    return "function "
        + Byte.toUnsignedInt(pdu[0])
        + (diagnostics ? " with sub-function " + Octets.of(pdu).word(1) : "");
  }
}
