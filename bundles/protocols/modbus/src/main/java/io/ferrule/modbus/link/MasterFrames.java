package io.ferrule.modbus.link;

import io.ferrule.mapping.BadInput;
import io.ferrule.modbus.Direction;
import io.ferrule.modbus.Framing;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Stream;

/** The rules for frames that are the same for every master on a line. */
public final class MasterFrames {
  /** Above 19200 baud the specification fixes the gap, in nanoseconds. */
  private static final long MIN_GAP = 1_750_000;

  private MasterFrames() {}

  /** The silence between frames: three and a half characters, if there is a line. */
  public static Duration gap(long characterTime) {
    return Duration.ofNanos(characterTime == 0 ? 0 : Math.max(MIN_GAP, characterTime * 7 / 2));
  }

  /** The length of the whole frame around a PDU. */
  public static int length(Framing framing, int pduLength) {
    return switch (framing) {
      case RTU -> pduLength + 3;
      case ASCII -> 2 * pduLength + 7;
      case TCP -> pduLength + 7;
    };
  }

  /** Parses the key {@code framing}; empty for the port's usual framing. */
  public static Optional<Framing> parseFraming(String text) throws BadInput {
    if (!text.matches("(?i)auto|rtu|ascii|tcp")) {
      throw BadInput.expected("auto, rtu, ascii or tcp", text);
    }
    return Stream.of(Framing.values())
        .filter(each -> each.name().equalsIgnoreCase(text))
        .findFirst();
  }

  /**
   * Decodes a frame for the traffic view. It tries each framing, as the devices on a port may
   * differ.
   */
  public static String describe(boolean sent, byte[] frame) {
    return Stream.of(Framing.ASCII, Framing.RTU, Framing.TCP)
        .map(framing -> framing.describe(frame, sent ? Direction.REQUEST : Direction.REPLY))
        .filter(text -> !text.isEmpty())
        .findFirst()
        .orElse("");
  }
}
