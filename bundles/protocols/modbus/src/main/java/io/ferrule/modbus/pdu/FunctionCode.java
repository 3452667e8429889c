package io.ferrule.modbus.pdu;

/** The public function codes. */
public final class FunctionCode {
  public static final int READ_COILS = 1;
  public static final int READ_DISCRETES = 2;
  public static final int READ_HOLDING = 3;
  public static final int READ_INPUTS = 4;
  public static final int WRITE_COIL = 5;
  public static final int WRITE_REGISTER = 6;
  static final int EXCEPTION_STATUS = 7;
  public static final int DIAGNOSTICS = 8;
  static final int EVENT_COUNTER = 11;
  static final int EVENT_LOG = 12;
  public static final int WRITE_COILS = 15;
  public static final int WRITE_REGISTERS = 16;
  static final int SERVER_ID = 17;
  static final int READ_FILE = 20;
  static final int WRITE_FILE = 21;
  public static final int MASK_WRITE = 22;
  public static final int READ_WRITE = 23;
  static final int READ_FIFO = 24;
  public static final int ENCAPSULATED = 43;

  /** The one interface under {@link #ENCAPSULATED} that is Modbus's own. */
  static final int IDENTIFICATION = 14;

  /** Set in the function code of an exception reply. */
  public static final int EXCEPTION = 0x80;

  private FunctionCode() {}
}
