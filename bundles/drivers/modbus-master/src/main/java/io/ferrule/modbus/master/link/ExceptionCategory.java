package io.ferrule.modbus.master.link;

import io.ferrule.modbus.ExceptionCode;

/** What an exception code says about the fate of the request. */
public enum ExceptionCategory {
  /** The device refuses the request. */
  REFUSED,
  /** The device has not carried it out, but may accept it later. */
  BUSY,
  /** The device has accepted it, but gives no result. */
  WORKING,
  /** A gateway on the way could not forward it. */
  NO_PATH,
  /** A gateway on the way forwarded it, and got no reply. */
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
