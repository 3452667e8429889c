package io.ferrule.modbus.master.poll;

import io.ferrule.modbus.ExceptionCode;
import io.ferrule.modbus.master.link.PreparedRequest;
import io.ferrule.modbus.pdu.FunctionCode;
import java.util.BitSet;
import java.util.Map;

/** What one device's replies have shown so far. It keeps advice from pointing the wrong way. */
final class DeviceFindings {
  /** The key that avoids each function. */
  private static final Map<Integer, String> ALTERNATIVES =
      Map.of(
          FunctionCode.WRITE_SINGLE_COIL.code(), "coil.function = 15",
          FunctionCode.WRITE_SINGLE_REGISTER.code(), "register.function = 16",
          FunctionCode.MASK_WRITE_REGISTER.code(), "bit.function = read-write");

  private final Runnable warningChanged;
  private final BitSet answeredFunctions = new BitSet();
  private boolean answersReads;
  private String warning = "";

  /** Becomes the warning if the next read is answered. If it is not, the device was just away. */
  private String suspicion = "";

  DeviceFindings(Runnable warningChanged) {
    this.warningChanged = warningChanged;
  }

  /** What went wrong with a write, until a later one is confirmed; or "". */
  String warning() {
    return warning;
  }

  boolean hasEverAnswered() {
    return !answeredFunctions.isEmpty();
  }

  void answered(PreparedRequest request) {
    answeredFunctions.set(request.function());
    if (request.writes()) {
      warn("");
    } else {
      answersReads = true;
      if (!suspicion.isEmpty()) {
        warn(suspicion);
      }
    }
  }

  void refused(PreparedRequest request, int code) {
    if (!request.writes()) {
      answered(request);
      return;
    }
    answeredFunctions.set(request.function());
    String advice = refusalAdvice(request, code);
    if (!advice.isEmpty()) {
      warn("the device refuses function " + request.function() + advice);
    }
  }

  /** What to add to the message about an exception, or "". Function 22 has its own fallback. */
  static String refusalAdvice(PreparedRequest request, int code) {
    String key = ALTERNATIVES.get(request.function());
    return key != null
            && code == ExceptionCode.ILLEGAL_FUNCTION.code()
            && request.function() != FunctionCode.MASK_WRITE_REGISTER.code()
        ? "; set " + key
        : "";
  }

  void confirmedOtherValue(PreparedRequest request, String values) {
    answeredFunctions.set(request.function());
    warn(
        "a write was confirmed with another value: "
            + values
            + "; if the device limits the value, set the row's min and max");
  }

  /** The message for a request that got no reply, given that of the line. */
  String unanswered(PreparedRequest request, String silence, boolean nothingCame) {
    if (!request.writes()) {
      answersReads = false;
      suspicion = "";
    }
    int function = request.function();
    String key = ALTERNATIVES.get(function);
    if (key == null || answeredFunctions.get(function)) {
      return silence;
    }
    String advice = "; if the device ignores function " + function + ", set " + key;
    if (!nothingCame) {
      return silence + advice;
    }
    suspicion = "no reply to a write, though reads are answered" + advice;
    return answersReads ? suspicion : silence + advice;
  }

  private void warn(String message) {
    suspicion = "";
    if (!message.equals(warning)) {
      warning = message;
      warningChanged.run();
    }
  }
}
