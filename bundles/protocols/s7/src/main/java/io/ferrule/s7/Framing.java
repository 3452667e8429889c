package io.ferrule.s7;

import io.ferrule.s7.codec.FdlFormat;
import java.util.function.IntUnaryOperator;

/** Finds frames in a byte stream by length and checksum, because data may contain any delimiter. */
public final class Framing {

  private static final Scan MORE = new More();
  private static final Scan NOISE = new Junk(1, "not the start of a frame");

  private Framing() {}

  /** The result of a scan of the first bytes. */
  public sealed interface Scan {}

  /** A whole frame. */
  public record Found(Frame frame, int length) implements Scan {}

  /** Bytes to throw away. */
  public record Junk(int length, String why) implements Scan {}

  /** More bytes are needed: there are none, or only the start of a frame. */
  public record More() implements Scan {}

  /**
   * Looks at the oldest bytes.
   *
   * @param at gives a byte, 0 to 255, by its index
   * @param ended the line has gone silent, so a frame that is not whole never will be
   */
  public static Scan scan(IntUnaryOperator at, int available, boolean ended) {
    if (available == 0) {
      return MORE;
    }
    Scan scan =
        switch (at.applyAsInt(0)) {
          case FdlFormat.SC -> new Found(new Frame.Ack(), 1);
          case FdlFormat.SD1 -> fixed(at, available, 3);
          case FdlFormat.SD3 -> fixed(at, available, 11);
          case FdlFormat.SD2 -> variable(at, available, ended);
          case FdlFormat.SD4 -> token(at, available);
          default -> NOISE;
        };
    return ended && scan instanceof More ? NOISE : scan;
  }

  static Scan scan(byte[] bytes) {
    return scan(index -> bytes[index] & 0xFF, bytes.length, true);
  }

  static int sum(IntUnaryOperator at, int start, int length) {
    int sum = 0;
    for (int i = 0; i < length; i++) {
      sum += at.applyAsInt(start + i);
    }
    return sum & 0xFF;
  }

  private static Scan token(IntUnaryOperator at, int available) {
    if (available < 3) {
      return MORE;
    }
    int to = at.applyAsInt(1);
    int from = at.applyAsInt(2);
    return Math.max(to, from) > Frame.LAST_STATION
        ? NOISE
        : new Found(new Frame.Token(to, from), 3);
  }

  private static Scan fixed(IntUnaryOperator at, int available, int length) {
    if (available < length + 3) {
      return MORE;
    }
    return intact(at, 1, length) ? found(at, 1, length) : NOISE;
  }

  // After a valid header the whole frame is taken or dropped, so its data is never read as a frame.
  private static Scan variable(IntUnaryOperator at, int available, boolean ended) {
    if (available < 4) {
      return MORE;
    }
    int length = at.applyAsInt(1);
    if (length < FdlFormat.MIN_LENGTH
        || length > FdlFormat.MAX_LENGTH
        || at.applyAsInt(2) != length
        || at.applyAsInt(3) != FdlFormat.SD2) {
      return NOISE;
    }
    if (available < length + 6) {
      return ended ? new Junk(available, "the frame broke off") : MORE;
    }
    return intact(at, 4, length) ? found(at, 4, length) : new Junk(length + 6, "bad checksum");
  }

  private static boolean intact(IntUnaryOperator at, int start, int length) {
    return at.applyAsInt(start + length) == sum(at, start, length)
        && at.applyAsInt(start + length + 1) == FdlFormat.ED;
  }

  private static Scan found(IntUnaryOperator at, int start, int length) {
    byte[] pdu = new byte[length - 3];
    for (int i = 0; i < pdu.length; i++) {
      pdu[i] = (byte) at.applyAsInt(start + 3 + i);
    }
    Frame frame =
        new Frame.Telegram(
            at.applyAsInt(start),
            at.applyAsInt(start + 1),
            at.applyAsInt(start + 2),
            Bytes.of(pdu));
    return new Found(frame, start + length + 2);
  }
}
