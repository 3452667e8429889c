package io.ferrule.bacnet.server.ip;

import io.ferrule.api.port.TracedFrame;
import io.ferrule.api.port.TracedFrame.Direction;
import io.ferrule.bacnet.application.Narrator;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.server.link.PasswordServices;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;

/** A BACnet/IP link's recent datagrams. They are decoded only when they are read. Thread-safe. */
final class DatagramTrace {
  static final int MAX_DATAGRAMS = 256;

  private static final int BVLC_HEADER = 4;
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

  private record Entry(
      long sequence, long millis, Direction direction, InetSocketAddress peer, Octets bytes) {}

  private final Deque<Entry> entries = new ArrayDeque<>();

  // Starts above the numbers of the server that this one replaces, so that a client misses nothing.
  private long sequence = System.currentTimeMillis() * 1000;

  synchronized void add(Direction direction, InetSocketAddress peer, Octets datagram) {
    entries.add(new Entry(++sequence, System.currentTimeMillis(), direction, peer, datagram));
    if (entries.size() > MAX_DATAGRAMS) {
      entries.remove();
    }
  }

  List<TracedFrame> read(long after) {
    return entriesAfter(after).stream().map(DatagramTrace::decode).toList();
  }

  private synchronized List<Entry> entriesAfter(long after) {
    return entries.stream().filter(entry -> entry.sequence > after).toList();
  }

  private static TracedFrame decode(Entry entry) {
    try {
      BvlcMessage message = BvlcMessage.decode(entry.bytes);
      return switch (message.function()) {
        case BvlcMessage.UNICAST,
            BvlcMessage.BROADCAST,
            BvlcMessage.FORWARDED,
            BvlcMessage.DISTRIBUTE ->
            frame(
                entry,
                entry.direction,
                Narrator.describe(message.npdu()),
                PasswordServices.mayHoldPassword(message.npdu()));
        case BvlcMessage.REGISTER ->
            frame(entry, entry.direction, "Register-Foreign-Device", false);
        case BvlcMessage.RESULT ->
            frame(entry, entry.direction, "BVLC-Result " + message.code(), false);
        default -> frame(entry, entry.direction, "BBMD function " + message.function(), false);
      };
    } catch (Malformed bad) {
      return frame(entry, Direction.DROPPED, String.valueOf(bad.getMessage()), true);
    }
  }

  private static TracedFrame frame(
      Entry entry, Direction direction, String meaning, boolean secret) {
    int length = entry.bytes.length();
    int shown = secret ? Math.min(BVLC_HEADER, length) : length;
    return new TracedFrame(
        entry.sequence,
        Instant.ofEpochMilli(entry.millis),
        direction,
        IpEndpoints.show(entry.peer),
        HEX.formatHex(entry.bytes.toArray(), 0, shown) + " **".repeat(length - shown),
        meaning);
  }
}
