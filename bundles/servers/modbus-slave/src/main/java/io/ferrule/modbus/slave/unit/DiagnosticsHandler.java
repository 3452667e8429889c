package io.ferrule.modbus.slave.unit;

import io.ferrule.modbus.ExceptionCode;
import io.ferrule.modbus.Refusal;
import io.ferrule.modbus.pdu.request.DiagnosticsRequest;
import io.ferrule.modbus.pdu.response.DiagnosticsResponse;

/**
 * Answers function 8. Force Listen Only Mode is refused: one stray frame would silence the gateway
 * until a master restarted its communications.
 */
final class DiagnosticsHandler {
  private static final int RETURN_DATA = 0x00;
  private static final int RESTART = 0x01;
  private static final int REGISTER = 0x02;
  private static final int CLEAR = 0x0A;
  private static final int BUS_MESSAGES = 0x0B;
  private static final int BUS_ERRORS = 0x0C;
  private static final int EXCEPTIONS = 0x0D;
  private static final int MESSAGES = 0x0E;
  private static final int NO_RESPONSES = 0x0F;
  private static final int NAKS = 0x10;
  private static final int BUSY = 0x11;
  private static final int OVERRUNS = 0x12;
  private static final int CLEAR_OVERRUNS = 0x14;
  private static final int CLEAR_LOG_TOO = 0xFF00;

  private DiagnosticsHandler() {}

  static DiagnosticsResponse answer(DiagnosticsRequest request, DiagnosticCounters counters)
      throws Refusal {
    int subFunction = request.subFunction();
    if (subFunction == RETURN_DATA) {
      return new DiagnosticsResponse(subFunction, request.data());
    }
    long value =
        switch (subFunction) {
          case RESTART, CLEAR -> request.dataWord();
          case BUS_MESSAGES -> counters.sinceCleared(DiagnosticCounter.FRAMES);
          case BUS_ERRORS -> counters.sinceCleared(DiagnosticCounter.BAD_FRAMES);
          case EXCEPTIONS -> counters.sinceCleared(DiagnosticCounter.EXCEPTIONS);
          case MESSAGES -> counters.sinceCleared(DiagnosticCounter.REQUESTS);
          case NO_RESPONSES -> counters.sinceCleared(DiagnosticCounter.UNANSWERED);
          case BUSY -> counters.sinceCleared(DiagnosticCounter.BUSY);
          case REGISTER, NAKS, OVERRUNS, CLEAR_OVERRUNS -> 0;
          default ->
              throw new Refusal(
                  ExceptionCode.ILLEGAL_FUNCTION,
                  "diagnostics sub-function " + subFunction + " is not supported");
        };
    if (request.dataWord() != 0
        && !(subFunction == RESTART && request.dataWord() == CLEAR_LOG_TOO)) {
      throw new Refusal(
          ExceptionCode.ILLEGAL_DATA_VALUE,
          "diagnostics sub-function " + subFunction + " takes the data 0");
    }
    if (subFunction == RESTART || subFunction == CLEAR) {
      counters.clear();
    }
    return DiagnosticsResponse.ofWord(subFunction, value);
  }
}
