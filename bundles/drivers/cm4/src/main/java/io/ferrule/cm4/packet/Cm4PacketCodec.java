package io.ferrule.cm4.packet;

import java.io.ByteArrayOutputStream;
import java.util.Optional;

/**
 * The packet layouts. Version 1 is {@code 40, receiver, length, command, data, checksum}; version 2
 * has the transmitter after the receiver.
 */
public final class Cm4PacketCodec {
  private static final int START = 0x40;
  private static final int MASTER = 0;
  private static final int SHORTEST = 5;

  private Cm4PacketCodec() {}

  /** What the received bytes start with. */
  public sealed interface ScanResult {
    /** The possible start of a reply; more bytes are needed. */
    record Incomplete() implements ScanResult {}

    /** Bytes that are not the start of a reply. */
    record Noise(int length) implements ScanResult {}

    /** A complete reply. */
    record Found(int length, Cm4Reply reply) implements ScanResult {}
  }

  public static byte[] encode(MonitorAddress monitor, Cm4Request request) {
    boolean parameter = request.command() == Cm4Command.POINT;
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(START);
    out.write(monitor.address());
    if (monitor.version() == 2) {
      out.write(MASTER);
    }
    out.write(headerSize(monitor.version()) + (parameter ? 2 : 1));
    out.write(request.command().code());
    if (parameter) {
      out.write(request.point() - 1);
    }
    out.write(-sum(out.toByteArray(), 0, out.size()));
    return out.toByteArray();
  }

  /**
   * Looks for a reply of either version. The protocol has no escaping, so the start code can also
   * occur in data or noise. The scan therefore waits for more bytes only after a known command with
   * its correct length, so that noise cannot delay the reply behind it.
   */
  public static ScanResult scan(byte[] bytes) {
    for (int start = 0; start < bytes.length; start++) {
      Optional<ScanResult> scan = scanAt(bytes, start);
      if (scan.isPresent()) {
        return start == 0 ? scan.get() : new ScanResult.Noise(start);
      }
    }
    return bytes.length == 0 ? new ScanResult.Incomplete() : new ScanResult.Noise(bytes.length);
  }

  /** A packet decoded as text for the traffic view; "" if it is not a packet. */
  public static String describe(boolean sent, byte[] packet) {
    if (sent) {
      return describeRequest(new ReplyData(packet, 0, packet.length));
    }
    if (!(scan(packet) instanceof ScanResult.Found found)) {
      return "";
    }
    Cm4Reply reply = found.reply();
    String who =
        reply.sender() == MonitorAddress.UNNAMED ? "a monitor" : "monitor " + reply.sender();
    if (reply instanceof Cm4Reply.DataReply answer) {
      return who
          + (answer.command() == Cm4Command.NOP ? " acknowledges" : " gives " + answer.command());
    }
    return who + " refuses the command: " + ((Cm4Reply.ErrorReply) reply).why();
  }

  private static String describeRequest(ReplyData packet) {
    if (packet.size() < SHORTEST) {
      return "";
    }
    int header = headerSize(packet.u8(2) == MASTER ? 2 : 1);
    return Cm4Command.withCode(packet.u8(header - 1))
        .map(
            command ->
                command == Cm4Command.POINT && packet.size() > header + 1
                    ? Cm4Request.ofPoint(packet.u8(header) + 1)
                    : Cm4Request.of(command))
        .map(request -> "ask monitor " + packet.u8(1) + ": " + request)
        .orElse("");
  }

  private static Optional<ScanResult> scanAt(byte[] bytes, int start) {
    int available = bytes.length - start;
    if (bytes[start] != START || (available > 1 && bytes[start + 1] != MASTER)) {
      return Optional.empty();
    }
    if (available < SHORTEST) {
      return Optional.of(new ScanResult.Incomplete());
    }
    return scanAs(1, bytes, start).or(() -> scanAs(2, bytes, start));
  }

  private static Optional<ScanResult> scanAs(int version, byte[] bytes, int start) {
    int header = headerSize(version);
    ReplyData head = new ReplyData(bytes, start, start + header);
    int sender = version == 1 ? MonitorAddress.UNNAMED : head.u8(2);
    int length = head.u8(header - 2);
    int code = head.u8(header - 1);
    int size = length - header - 1;
    Optional<Cm4Command> command = Cm4Command.answeredBy(code, size);
    Optional<Cm4ErrorCode> refusal = Cm4ErrorCode.withCode(code).filter(any -> size == 0);
    if ((command.isEmpty() && refusal.isEmpty()) || (version == 2 && sender == MASTER)) {
      return Optional.empty();
    }
    if (bytes.length - start < length) {
      return Optional.of(new ScanResult.Incomplete());
    }
    if (sum(bytes, start, start + length) != 0) {
      return Optional.empty();
    }
    ReplyData data = new ReplyData(bytes, start + header, start + length - 1);
    return command
        .filter(known -> known != Cm4Command.FAULTS || size == known.replySize(data.u8(4)))
        .<Cm4Reply>map(known -> new Cm4Reply.DataReply(sender, known, data))
        .or(() -> refusal.map(why -> new Cm4Reply.ErrorReply(sender, why)))
        .map(reply -> new ScanResult.Found(length, reply));
  }

  private static int headerSize(int version) {
    return version == 1 ? 4 : 5;
  }

  private static int sum(byte[] bytes, int from, int to) {
    int sum = 0;
    for (int i = from; i < to; i++) {
      sum += bytes[i];
    }
    return sum & 0xFF;
  }
}
