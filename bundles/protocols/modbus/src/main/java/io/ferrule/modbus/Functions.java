package io.ferrule.modbus;

/** The public function codes. */
final class Functions {
  static final int READ_COILS = 1;
  static final int READ_DISCRETES = 2;
  static final int READ_HOLDING = 3;
  static final int READ_INPUTS = 4;
  static final int WRITE_COIL = 5;
  static final int WRITE_REGISTER = 6;
  static final int EXCEPTION_STATUS = 7;
  static final int DIAGNOSTICS = 8;
  static final int EVENT_COUNTER = 11;
  static final int EVENT_LOG = 12;
  static final int WRITE_COILS = 15;
  static final int WRITE_REGISTERS = 16;
  static final int SERVER_ID = 17;
  static final int READ_FILE = 20;
  static final int WRITE_FILE = 21;
  static final int MASK_WRITE = 22;
  static final int READ_WRITE = 23;
  static final int READ_FIFO = 24;
  static final int ENCAPSULATED = 43;

  /** The one interface under {@link #ENCAPSULATED} that is Modbus's own. */
  static final int IDENTIFICATION = 14;

  /** Set in the function code of an exception reply. */
  static final int EXCEPTION = 0x80;

  private Functions() {}
}
