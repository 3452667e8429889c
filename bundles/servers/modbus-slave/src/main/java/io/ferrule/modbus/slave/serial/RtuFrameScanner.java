package io.ferrule.modbus.slave.serial;

import static io.ferrule.modbus.Direction.REPLY;
import static io.ferrule.modbus.Direction.REQUEST;
import static io.ferrule.modbus.Framing.INVALID;
import static io.ferrule.modbus.Framing.RTU;

import io.ferrule.api.port.Channel;
import io.ferrule.modbus.Direction;
import io.ferrule.modbus.Octets;
import io.ferrule.modbus.Refusal;
import io.ferrule.modbus.pdu.FunctionCode;
import io.ferrule.modbus.pdu.request.ReadRequest;
import io.ferrule.modbus.pdu.request.RequestPdu;
import java.util.function.IntPredicate;

/**
 * Finds RTU frames by length and CRC, and follows the traffic of other slaves to stay in sync.
 * Timing is used only to get back in sync. A frame's data can look like a request, so a frame
 * behind unreadable bytes is accepted only if the silences on the line confirm its boundaries.
 */
public final class RtuFrameScanner implements SerialFrameScanner {
  /** No frame's data starts this early, so what starts here is not inside another frame. */
  private static final int MAX_STRAY_BYTES = 2;

  private static final int MAX_UNREAD = 1024;
  private static final int UNIT_AND_CRC = 3;
  private static final int ANY_COUNT = -1;
  private static final byte[] NONE = {};
  private static final String UNREADABLE = "not a Modbus RTU frame, or a wrong checksum";

  private final Channel channel;
  private final Octets in;
  private final RtuTiming timing;
  private final IntPredicate ours;
  private final ReplyEchoFilter echo;
  private final NoiseHandler noise;

  /** The request that another slave has yet to answer, and the byte count of that answer. */
  private byte[] asked = NONE;

  private int askedCount;

  /**
   * {@code ours} is true for the units that this slave acts on, including the broadcast address.
   */
  public RtuFrameScanner(
      Channel channel,
      RtuTiming timing,
      IntPredicate ours,
      ReplyEchoFilter echo,
      NoiseHandler noise) {
    this.channel = channel;
    this.in = Octets.of(channel);
    this.timing = timing;
    this.ours = ours;
    this.echo = echo;
    this.noise = noise;
  }

  @Override
  public int next(long now) {
    if (in.size() == 0) {
      return 0;
    }
    int length = knownFrameAt(0);
    if (length > 0) {
      return length;
    }
    boolean silent = now - channel.arrivedAt(in.size() - 1) >= timing.gap();
    boolean damaged = length == INVALID;
    if ((damaged || silent) && unknownFrameAt(0)) {
      return in.size();
    }
    length = recover(damaged, silent);
    if (length == 0 && in.size() > MAX_UNREAD) {
      noise.drop(in.size() - MAX_UNREAD / 2, UNREADABLE);
    }
    return length;
  }

  @Override
  public void taken(byte[] frame) {
    asked = NONE;
    if (ours.test(Byte.toUnsignedInt(frame[0]))) {
      return;
    }
    byte[] pdu = RTU.decode(frame).pdu();
    if (REQUEST.fits(pdu)) {
      asked = frame;
      askedCount = replyCount(pdu);
    }
  }

  /**
   * Measures a frame of a known function. A frame followed by a zero byte also has a good CRC, so
   * the more likely direction is tried first.
   */
  private int knownFrameAt(int from) {
    boolean reply = echo.comesAt(in, from) || awaitedReplyAt(from);
    int length = RTU.measure(in, from, reply ? REPLY : REQUEST);
    return length == INVALID ? RTU.measure(in, from, reply ? REQUEST : REPLY) : length;
  }

  /**
   * Whether the remaining bytes are one frame with an unknown function or a wrong length. A frame
   * that ends in a zero byte has a good CRC one byte early, which must not be taken for its end.
   */
  private boolean unknownFrameAt(int from) {
    int length = in.size() - from;
    return RTU.intact(in, from, length)
        && claimedLength(from, REQUEST) != length + 1
        && (in.at(from + 1) != FunctionCode.DIAGNOSTICS.code() || length % 2 == 0);
  }

  private boolean awaitedReplyAt(int from) {
    if (asked.length == 0 || in.size() < from + 3) {
      return false;
    }
    int same = 0;
    while (same < asked.length
        && from + same < in.size()
        && in.at(from + same) == Byte.toUnsignedInt(asked[same])) {
      same++;
    }
    boolean retry = same == asked.length;
    return same >= 2 && !retry && (askedCount == ANY_COUNT || in.at(from + 2) == askedCount);
  }

  /** Drops the bytes before the first plausible frame, and gives its length; 0 if there is none. */
  private int recover(boolean damaged, boolean silent) {
    int claimedEnd = claimedEnd(0);
    for (int from = 1; from < in.size(); from++) {
      int length = 0;
      if (silenceBefore(from) >= timing.gap()) {
        claimedEnd = claimedEnd(from);
        length = afterGap(from);
      } else if (from <= MAX_STRAY_BYTES && damaged) {
        length = knownFrameAt(from);
      }
      if (length <= 0 && (silent || pauseBefore(from))) {
        length = amidNoise(from, claimedEnd, silent);
      }
      if (length > 0) {
        dropBefore(from);
        return length;
      }
    }
    return 0;
  }

  private int afterGap(int from) {
    int length = knownFrameAt(from);
    if (length == INVALID && unknownFrameAt(from)) {
      return in.size() - from;
    }
    return length > 0 && (isLast(from + length) || pauseBefore(from + length)) ? length : 0;
  }

  private int amidNoise(int from, int claimedEnd, boolean silent) {
    int length = knownFrameAt(from);
    if (length <= 0) {
      return 0;
    }
    int end = from + length;
    boolean inside = from > MAX_STRAY_BYTES && end <= claimedEnd;
    boolean endsInSilence = isLast(end) ? silent : silenceBefore(end) >= timing.gap();
    if (endsInSilence) {
      return !inside || pauseBefore(from) ? length : 0;
    }
    return !inside && pauseBefore(from) && !ours.test(in.at(from)) ? length : 0;
  }

  /**
   * Allows one more byte, which an RS-485 driver may add as it releases the line. An enclosing
   * frame would add two, its CRC.
   */
  private boolean isLast(int end) {
    return in.size() - end <= 1;
  }

  /** Where the frame that seems to start here would end, going by its header. */
  private int claimedEnd(int from) {
    int reply = ours.test(in.at(from)) ? 0 : claimedLength(from, REPLY);
    return from + Math.max(claimedLength(from, REQUEST), reply);
  }

  private int claimedLength(int from, Direction direction) {
    int pdu = direction.pduLength(in, from + 1);
    return pdu > 0 ? pdu + UNIT_AND_CRC : 0;
  }

  /** Each burst counts as one bad frame. */
  private void dropBefore(int end) {
    for (int left = end; left > 0; ) {
      int count = 1;
      while (count < left && silenceBefore(count) < timing.gap()) {
        count++;
      }
      noise.drop(count, UNREADABLE);
      left -= count;
    }
  }

  private boolean pauseBefore(int index) {
    return silenceBefore(index) >= timing.pause();
  }

  private long silenceBefore(int index) {
    return channel.arrivedAt(index) - channel.arrivedAt(index - 1);
  }

  private static int replyCount(byte[] request) {
    try {
      return RequestPdu.decode(request) instanceof ReadRequest read ? read.byteCount() : ANY_COUNT;
    } catch (Refusal notOneOfOurs) {
      return ANY_COUNT;
    }
  }
}
