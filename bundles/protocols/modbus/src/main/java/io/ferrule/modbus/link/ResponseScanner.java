package io.ferrule.modbus.link;

import io.ferrule.api.port.Channel;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.Octets;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;

/** Finds the frames in the bytes that come back after one request, skipping echo and noise. */
public final class ResponseScanner {
  private static final int MAX_HEARD = 600;

  private final Channel channel;
  private final Framing framing;
  private final ExpectedResponse prepared;
  private final byte[] request;
  private final Octets in;
  private final boolean lenient;
  private final ByteArrayOutputStream heard = new ByteArrayOutputStream(0);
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
      Channel channel, Framing framing, ExpectedResponse prepared, byte[] request) {
    this(channel, framing, false, prepared, request);
  }

  /** With {@code lenient}, the length in a Modbus TCP header is ignored. */
  public ResponseScanner(
      Channel channel,
      Framing framing,
      boolean lenient,
      ExpectedResponse prepared,
      byte[] request) {
    this.lenient = lenient && framing == Framing.TCP;
    this.channel = channel;
    this.framing = framing;
    this.prepared = prepared;
    this.request = request;
    this.in = Octets.of(channel);
  }

  /** The first bytes that came back, without the echo. */
  public byte[] heard() {
    byte[] waiting = channel.copy(Math.min(in.size(), MAX_HEARD));
    return ByteBuffer.allocate(heard.size() + waiting.length)
        .put(heard.toByteArray())
        .put(waiting)
        .array();
  }

  private byte[] remember(byte[] bytes) {
    heard.write(bytes, 0, Math.min(bytes.length, MAX_HEARD - heard.size()));
    return bytes;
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
    int length =
        lenient
            ? LenientHeader.measure(in, Byte.toUnsignedInt(request[LenientHeader.UNIT_AT]))
            : prepared.measure(framing, in, ended);
    boolean whole = length > 0 && (lenient || framing.intact(in, 0, length));
    // The start of a request can be a valid reply, but not if the rest of the request follows it.
    boolean shorter = whole && in.size() < request.length;
    boolean mayBeTheReply =
        switch (echoes) {
          case YES -> false;
          case NO -> prepared.repeatedByReply() || shorter || mayRepeatWholeWrite();
          case UNKNOWN -> prepared.repeatedByReply() ? echoMayBeDamaged() : shorter && ended;
        };
    if (!echoed && !mayBeTheReply && beginsAsRequest()) {
      return echo();
    }
    if (whole) {
      return new ValidFrame(framing.decode(remember(channel.take(length))));
    }
    ScanResult result =
        invalid(
            length == Framing.INCOMPLETE, ended, !echoed && echoes != AdapterEchoState.EchoMode.NO);
    if (result instanceof InvalidBytes dropped) {
      invalidBytes += dropped.length();
      remember(channel.copy(dropped.length()));
    }
    return result;
  }

  /** Some devices confirm function 15 or 16 with the whole request. No adapter is in between. */
  private boolean mayRepeatWholeWrite() {
    return framing == Framing.TCP
        && channel.medium() != Channel.Medium.SERIAL
        && channel.characterTime() == 0
        && prepared.writes();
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
    if (lenient) {
      return incomplete && !ended
          ? new NeedMoreBytes()
          : new InvalidBytes(incomplete ? in.size() : 1, false);
    }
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
