package io.ferrule.modbus;

import io.ferrule.modbus.pdu.RequestDecoder;
import java.nio.ByteBuffer;

/** What a master asks, within the specification's limits. Addresses are those on the wire. */
public sealed interface Request {
  /** Refuses with the exception that the specification gives for each fault. */
  static Request decode(byte[] pdu) throws Refusal {
    return RequestDecoder.decode(pdu);
  }

  /** Whether it changes anything in the plant. */
  default boolean writes() {
    return false;
  }

  /** Functions 1 to 4. */
  record Read(Area area, int start, int count) implements Request {}

  /**
   * Functions 5, 6, 15 and 16.
   *
   * @param data read-only: registers high byte first, or coils from the lowest bit up
   */
  record Write(Area area, int start, int count, ByteBuffer data) implements Request {
    @Override
    public boolean writes() {
      return true;
    }
  }

  /** Function 22: bits that are 0 in {@code and} take their value from {@code or}. */
  record MaskWrite(int address, int and, int or) implements Request {
    @Override
    public boolean writes() {
      return true;
    }

    public int applyTo(int register) {
      return (register & and) | (or & ~and);
    }
  }

  /** Function 23: the write comes first. */
  record ReadWrite(Read read, Write write) implements Request {
    @Override
    public boolean writes() {
      return true;
    }
  }

  /**
   * Function 8.
   *
   * @param data the first word after the sub-function
   */
  record Diagnose(int subFunction, int data) implements Request {}

  /**
   * Function 43, interface 14.
   *
   * @param code 1 to 3 list the basic, regular or extended objects; 4 reads just the one
   */
  record Identify(int code, int object) implements Request {}
}
