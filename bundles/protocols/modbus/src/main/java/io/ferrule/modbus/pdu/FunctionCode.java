package io.ferrule.modbus.pdu;

import org.jspecify.annotations.Nullable;

/** The public function codes of the Modbus application protocol. */
public enum FunctionCode {
  READ_COILS(1),
  READ_DISCRETE_INPUTS(2),
  READ_HOLDING_REGISTERS(3),
  READ_INPUT_REGISTERS(4),
  WRITE_SINGLE_COIL(5),
  WRITE_SINGLE_REGISTER(6),
  READ_EXCEPTION_STATUS(7),
  DIAGNOSTICS(8),
  GET_COMM_EVENT_COUNTER(11),
  GET_COMM_EVENT_LOG(12),
  WRITE_MULTIPLE_COILS(15),
  WRITE_MULTIPLE_REGISTERS(16),
  REPORT_SERVER_ID(17),
  READ_FILE_RECORD(20),
  WRITE_FILE_RECORD(21),
  MASK_WRITE_REGISTER(22),
  READ_WRITE_MULTIPLE_REGISTERS(23),
  READ_FIFO_QUEUE(24),
  ENCAPSULATED_INTERFACE_TRANSPORT(43);

  /** The bit that is set in the function code of an exception response. */
  public static final int EXCEPTION_FLAG = 0x80;

  /** The MEI type under function 43 that selects Read Device Identification. */
  public static final int MEI_READ_DEVICE_IDENTIFICATION = 14;

  private static final @Nullable FunctionCode[] BY_CODE = new FunctionCode[EXCEPTION_FLAG];

  static {
    for (FunctionCode function : values()) {
      BY_CODE[function.code] = function;
    }
  }

  private final int code;

  FunctionCode(int code) {
    this.code = code;
  }

  /** The function with this code; null if the code is not a public one. */
  public static @Nullable FunctionCode of(int code) {
    return code >= 0 && code < BY_CODE.length ? BY_CODE[code] : null;
  }

  public int code() {
    return code;
  }

  /** Whether the function writes coils or registers. */
  public boolean writes() {
    return switch (this) {
      case WRITE_SINGLE_COIL,
          WRITE_SINGLE_REGISTER,
          WRITE_MULTIPLE_COILS,
          WRITE_MULTIPLE_REGISTERS,
          MASK_WRITE_REGISTER,
          READ_WRITE_MULTIPLE_REGISTERS ->
          true;
      default -> false;
    };
  }
}
