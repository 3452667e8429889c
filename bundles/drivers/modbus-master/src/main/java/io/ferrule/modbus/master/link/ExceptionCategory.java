package io.ferrule.modbus.master.link;

import io.ferrule.modbus.ExceptionCode;

/** What an exception reply says about the request. */
public enum ExceptionCategory {
  /** The device will not do it. */
  REFUSED,
  /** The device has not done it, and may later. */
  BUSY,
  /** The device has taken it, and gives no result. */
  WORKING,
  /** A gateway in between could not pass it on. */
  NO_PATH,
  /** A gateway in between passed it on, and heard nothing. */
  NO_ANSWER;

  public static ExceptionCategory of(int code) {
    if (code == ExceptionCode.ACKNOWLEDGE.code()) {
      return WORKING;
    }
    if (code == ExceptionCode.DEVICE_BUSY.code()) {
      return BUSY;
    }
    if (code == ExceptionCode.GATEWAY_PATH_UNAVAILABLE.code()) {
      return NO_PATH;
    }
    return code == ExceptionCode.GATEWAY_TARGET_FAILED_TO_RESPOND.code() ? NO_ANSWER : REFUSED;
  }

  public static String describe(int code) {
    return "the device answers with " + ExceptionCode.describe(code);
  }
}
