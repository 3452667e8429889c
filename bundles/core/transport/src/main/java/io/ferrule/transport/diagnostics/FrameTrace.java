package io.ferrule.transport.diagnostics;

import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Channel.Medium;
import io.ferrule.api.port.TracedFrame;
import io.ferrule.api.port.TracedFrame.Direction;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.function.BiFunction;

/**
 * A ring buffer of a port's recent frames. They are formatted and decoded only when it is read.
 * Thread-safe.
 */
public final class FrameTrace {
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();
  private static final int BYTES_FOR_EACH_FRAME = 64;
  private static final int FRAMES = 512;

  /** A gateway may have hundreds of outgoing connections, each to one device. */
  private static final int FRAMES_IF_OUTGOING = 64;

  private final Deque<StoredFrame> entries = new ArrayDeque<>();
  private int maxFrames = FRAMES;
  private int bytes;
  // Starts above any number given before a bundle update, so that a client that keeps polling
  // misses no frame.
  private long sequence = System.currentTimeMillis() * 1000;

  public synchronized void sizeFor(Medium medium) {
    maxFrames = medium == Medium.OUTGOING ? FRAMES_IF_OUTGOING : FRAMES;
  }

  /** Keeps a copy of the frame's first {@code shown} bytes; the secret ones are never stored. */
  public synchronized void add(
      Direction direction, String channel, byte[] frame, int shown, String why) {
    int length = Math.min(frame.length, Channel.CAPACITY);
    byte[] kept = Arrays.copyOf(frame, Math.max(0, Math.min(shown, length)));
    entries.add(new StoredFrame(++sequence, direction, channel, kept, length, why));
    bytes += kept.length;
    while (entries.size() > maxFrames || bytes > maxFrames * BYTES_FOR_EACH_FRAME) {
      bytes -= entries.remove().kept.length;
    }
  }

  public List<TracedFrame> read(long after, BiFunction<Boolean, byte[], String> describe) {
    return entriesAfter(after).stream().map(entry -> entry.print(describe)).toList();
  }

  private synchronized List<StoredFrame> entriesAfter(long after) {
    return entries.stream().filter(entry -> entry.sequence > after).toList();
  }

  private static final class StoredFrame {
    private final long sequence;
    private final long millis = System.currentTimeMillis();
    private final Direction direction;
    private final String channel;
    private final byte[] kept;
    private final int length;
    private final String why;

    StoredFrame(
        long sequence, Direction direction, String channel, byte[] kept, int length, String why) {
      this.sequence = sequence;
      this.direction = direction;
      this.channel = channel;
      this.kept = kept;
      this.length = length;
      this.why = why;
    }

    TracedFrame print(BiFunction<Boolean, byte[], String> describe) {
      String hex = (HEX.formatHex(kept) + " **".repeat(length - kept.length)).strip();
      String meaning =
          direction == Direction.DROPPED
              ? why
              : describe.apply(direction == Direction.SENT, Arrays.copyOf(kept, length));
      return new TracedFrame(
          sequence, Instant.ofEpochMilli(millis), direction, channel, hex, meaning);
    }
  }
}
