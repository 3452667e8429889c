package io.ferrule.cm4.packet;

import java.util.Arrays;
import java.util.Optional;

/** The commands that the driver can send. None of them controls the monitor. */
public enum Cm4Command {
  NOP(0x28, 0x20, 0, "NOP"),
  SYSTEM(0x30, 0x30, 15, "system information"),
  UNIT(0x31, 0x31, 26, "unit status"),
  POINT(0x37, 0x37, 27, "point status"),
  FAULTS(0x3D, 0x3D, 5, "fault history"),
  FLOATING(0x45, 0x45, 33, "floating status");

  public static final int FAULT_SIZE = 6;
  public static final int MAX_FAULTS = 4;

  private final int code;
  private final int replyCode;
  private final int replySize;
  private final String description;

  Cm4Command(int code, int replyCode, int replySize, String description) {
    this.code = code;
    this.replyCode = replyCode;
    this.replySize = replySize;
    this.description = description;
  }

  public static Optional<Cm4Command> withCode(int code) {
    return Arrays.stream(values()).filter(command -> command.code == code).findFirst();
  }

  /** The command whose reply has this code and this many data bytes. */
  static Optional<Cm4Command> answeredBy(int code, int size) {
    return Arrays.stream(values())
        .filter(command -> command.replyCode == code && command.fits(size))
        .findFirst();
  }

  public int code() {
    return code;
  }

  /** The data bytes of a reply that lists this many faults; only fault history lists any. */
  int replySize(int faults) {
    return replySize + (this == FAULTS ? faults * FAULT_SIZE : 0);
  }

  private boolean fits(int size) {
    int faults = (size - replySize) / FAULT_SIZE;
    return faults >= 0 && faults <= MAX_FAULTS && size == replySize(faults);
  }

  @Override
  public String toString() {
    return description;
  }
}
