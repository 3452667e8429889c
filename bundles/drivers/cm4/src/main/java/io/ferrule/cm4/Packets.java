package io.ferrule.cm4;

import java.io.ByteArrayOutputStream;
import java.util.Optional;

/**
 * The packet layouts. Version 1 is {@code 40, receiver, length, command, data, checksum}; version 2
 * has the transmitter after the receiver.
 */
final class Packets {
  private static final int START = 0x40;
  private static final int MASTER = 0;
  private static final int SHORTEST = 5;

  private Packets() {}

  /** What lies at the head of the received bytes. */
  sealed interface Scan {
    /** Perhaps a reply, of which more must come. */
    record Incomplete() implements Scan {}

    /** Bytes that begin no reply. */
    record Noise(int length) implements Scan {}

    /** A reply. */
    record Found(int length, Reply reply) implements Scan {}
  }

  static byte[] encode(Station station, Request request) {
    boolean parameter = request.command() == Command.POINT;
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(START);
    out.write(station.address());
    if (station.version() == 2) {
      out.write(MASTER);
    }
    out.write(headerSize(station.version()) + (parameter ? 2 : 1));
    out.write(request.command().code());
    if (parameter) {
      out.write(request.point() - 1);
    }
    out.write(-sum(out.toByteArray(), 0, out.size()));
    return out.toByteArray();
  }

  /**
   * Looks for a reply of either version. There is no escaping, so a start code proves nothing: only
   * a known command with its own length is waited for, and noise cannot hold up what follows it.
   */
  static Scan scan(byte[] bytes) {
    for (int start = 0; start < bytes.length; start++) {
      Optional<Scan> scan = scanAt(bytes, start);
      if (scan.isPresent()) {
        return start == 0 ? scan.get() : new Scan.Noise(start);
      }
    }
    return bytes.length == 0 ? new Scan.Incomplete() : new Scan.Noise(bytes.length);
  }

  /** A packet in words, or "". */
  static String describe(boolean sent, byte[] packet) {
    if (sent) {
      return describeRequest(new Data(packet, 0, packet.length));
    }
    if (!(scan(packet) instanceof Scan.Found found)) {
      return "";
    }
    Reply reply = found.reply();
    String who = reply.sender() == Station.UNNAMED ? "a monitor" : "monitor " + reply.sender();
    if (reply instanceof Reply.Answer answer) {
      return who
          + (answer.command() == Command.NOP ? " acknowledges" : " gives " + answer.command());
    }
    return who + " refuses the command: " + ((Reply.Refused) reply).why();
  }

  private static String describeRequest(Data packet) {
    if (packet.size() < SHORTEST) {
      return "";
    }
    int header = headerSize(packet.u8(2) == MASTER ? 2 : 1);
    return Command.withCode(packet.u8(header - 1))
        .map(
            command ->
                command == Command.POINT && packet.size() > header + 1
                    ? Request.ofPoint(packet.u8(header) + 1)
                    : Request.of(command))
        .map(request -> "ask monitor " + packet.u8(1) + ": " + request)
        .orElse("");
  }

  private static Optional<Scan> scanAt(byte[] bytes, int start) {
    int available = bytes.length - start;
    if (bytes[start] != START || (available > 1 && bytes[start + 1] != MASTER)) {
      return Optional.empty();
    }
    if (available < SHORTEST) {
      return Optional.of(new Scan.Incomplete());
    }
    return scanAs(1, bytes, start).or(() -> scanAs(2, bytes, start));
  }

  private static Optional<Scan> scanAs(int version, byte[] bytes, int start) {
    int header = headerSize(version);
    Data head = new Data(bytes, start, start + header);
    int sender = version == 1 ? Station.UNNAMED : head.u8(2);
    int length = head.u8(header - 2);
    int code = head.u8(header - 1);
    int size = length - header - 1;
    Optional<Command> command = Command.answeredBy(code, size);
    Optional<Refusal> refusal = Refusal.withCode(code).filter(any -> size == 0);
    if ((command.isEmpty() && refusal.isEmpty()) || (version == 2 && sender == MASTER)) {
      return Optional.empty();
    }
    if (bytes.length - start < length) {
      return Optional.of(new Scan.Incomplete());
    }
    if (sum(bytes, start, start + length) != 0) {
      return Optional.empty();
    }
    Data data = new Data(bytes, start + header, start + length - 1);
    return command
        .filter(known -> known != Command.FAULTS || size == known.replySize(data.u8(4)))
        .<Reply>map(known -> new Reply.Answer(sender, known, data))
        .or(() -> refusal.map(why -> new Reply.Refused(sender, why)))
        .map(reply -> new Scan.Found(length, reply));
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
