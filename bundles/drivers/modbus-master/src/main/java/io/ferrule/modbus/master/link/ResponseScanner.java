package io.ferrule.modbus.master.link;

import io.ferrule.api.port.Channel;
import io.ferrule.modbus.Direction;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.Octets;

/** Finds the frames in the bytes that come back after one request, skipping echo and noise. */
public final class ResponseScanner {
  private final Channel channel;
  private final Framing framing;
  private final PreparedRequest prepared;
  private final byte[] request;
  private final Octets in;
  private boolean echoed;
  private int invalidBytes;

  /** What the oldest bytes are. */
  public sealed interface ScanResult {}

  /** A valid frame, which has been taken from the channel. */
  public record ValidFrame(Frame frame) implements ScanResult {}

  /** The echo of the request, which has been taken from the channel. */
  public record RequestEcho() implements ScanResult {}

  /**
   * Bytes to drop.
   *
   * @param reply they are the whole reply, with a bad checksum
   */
  public record InvalidBytes(int length, boolean reply) implements ScanResult {}

  /** Nothing, or part of a frame. */
  public record NeedMoreBytes() implements ScanResult {}

  public ResponseScanner(
      Channel channel, Framing framing, PreparedRequest prepared, byte[] request) {
    this.channel = channel;
    this.framing = framing;
    this.prepared = prepared;
    this.request = request;
    this.in = Octets.of(channel);
  }

  boolean echoed() {
    return echoed;
  }

  boolean noisy() {
    return invalidBytes > 0;
  }

  /** Whether the unreadable bytes were so many that they may have been a damaged echo. */
  boolean echoMayBeDamaged() {
    return 2 * invalidBytes >= request.length;
  }

  /** Whether no echo came, and no dropped or waiting bytes can be one. */
  public boolean showsNoEcho() {
    return !echoed && !echoMayBeDamaged() && in.size() == 0;
  }

  /**
   * Examines the oldest bytes.
   *
   * @param ended no more bytes will come, so an incomplete frame counts as invalid
   */
  public ScanResult next(AdapterEchoState.EchoMode echoes, boolean ended) {
    if (in.size() == 0) {
      return new NeedMoreBytes();
    }
    int length = framing.measure(in, 0, Direction.REPLY);
    boolean whole = length > 0 && framing.intact(in, 0, length);
    // The start of a request can be a valid reply, but not if the rest of the request follows it.
    boolean shorter = whole && in.size() < request.length;
    boolean mayBeTheReply =
        switch (echoes) {
          case YES -> false;
          case NO -> prepared.repeatedByReply() || shorter;
          case UNKNOWN -> prepared.repeatedByReply() ? echoMayBeDamaged() : shorter && ended;
        };
    if (!echoed && !mayBeTheReply && beginsAsRequest()) {
      return echo();
    }
    if (whole) {
      return new ValidFrame(framing.decode(channel.take(length)));
    }
    ScanResult result =
        invalid(
            length == Framing.INCOMPLETE, ended, !echoed && echoes != AdapterEchoState.EchoMode.NO);
    if (result instanceof InvalidBytes dropped) {
      invalidBytes += dropped.length();
    }
    return result;
  }

  private ScanResult echo() {
    if (in.size() < request.length) {
      return new NeedMoreBytes();
    }
    echoed = true;
    channel.take(request.length);
    return new RequestEcho();
  }

  /** The data of the reply is never searched, since it may look like a frame. */
  private ScanResult invalid(boolean incomplete, boolean ended, boolean echoMayCome) {
    int expected = prepared.replyLength(framing);
    if (framing == Framing.RTU
        && (byte) in.at(0) == request[0]
        && prepared.responseStartsAt(in, 1)) {
      boolean mayBeTheEcho = echoMayCome && prepared.responseStartsAt(Octets.of(request), 1);
      return incomplete ? new NeedMoreBytes() : new InvalidBytes(expected, !mayBeTheEcho);
    }
    if (incomplete && !ended) {
      int start = in.size() - expected;
      boolean behindNoise = start > 0 && framing.intact(in, start, expected);
      return behindNoise ? new InvalidBytes(start, false) : new NeedMoreBytes();
    }
    // In every framing a reply has the first byte of its request.
    int length = 1;
    while (length < in.size() && (byte) in.at(length) != request[0]) {
      length++;
    }
    return new InvalidBytes(length, false);
  }

  private boolean beginsAsRequest() {
    for (int i = 0; i < Math.min(in.size(), request.length); i++) {
      if ((byte) in.at(i) != request[i]) {
        return false;
      }
    }
    return true;
  }
}
