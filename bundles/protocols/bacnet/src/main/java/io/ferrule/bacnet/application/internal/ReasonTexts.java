package io.ferrule.bacnet.application.internal;

import java.util.List;

/** The texts of the standard's reject reasons, abort reasons and error codes. */
public final class ReasonTexts {
  private static final List<String> REJECTS =
      List.of(
          "no reason given",
          "buffer overflow",
          "inconsistent parameters",
          "invalid parameter data type",
          "invalid tag",
          "missing required parameter",
          "parameter out of range",
          "too many arguments",
          "undefined enumeration",
          "unrecognized service");
  private static final List<String> ABORTS =
      List.of(
          "no reason given",
          "buffer overflow",
          "invalid APDU in this state",
          "preempted by a higher priority task",
          "segmentation not supported",
          "security error",
          "insufficient security",
          "window size out of range",
          "application exceeded reply time",
          "out of resources",
          "transaction timed out",
          "APDU too long");

  private ReasonTexts() {}

  public static String reject(int reason) {
    return reason < REJECTS.size() ? REJECTS.get(reason) : "reason " + reason;
  }

  public static String abort(int reason) {
    return reason < ABORTS.size() ? ABORTS.get(reason) : "reason " + reason;
  }

  public static String error(int code) {
    return switch (code) {
      case 2 -> "configuration in progress";
      case 3 -> "device busy";
      case 7 -> "inconsistent parameters";
      case 9 -> "invalid data type";
      case 20 -> "no space to write property";
      case 25 -> "operational problem";
      case 26 -> "password failure";
      case 27 -> "read access denied";
      case 29 -> "service request denied";
      case 30 -> "timeout";
      case 31 -> "unknown object";
      case 32 -> "unknown property";
      case 36 -> "unsupported object type";
      case 37 -> "value out of range";
      case 40 -> "write access denied";
      case 42 -> "invalid array index";
      case 45 -> "optional functionality not supported";
      case 47 -> "data type not supported";
      case 50 -> "property is not an array";
      case 72 -> "value not initialized";
      case 80 -> "parameter out of range";
      case 82 -> "busy";
      case 83 -> "communication disabled";
      case 123 -> "APDU too long";
      default -> "error";
    };
  }
}
