package io.ferrule.itests.faults;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Injects faults into the frames of one line. Only that line's thread uses it. */
final class FaultInjector {
  /** Each sort of fault comes once in so many frames. */
  private static final int FRAMES_PER_CYCLE = 60;

  final String line;
  final List<FrameFault> faults;
  final Random random;
  private final boolean weakChecksum;
  private final BooleanSupplier injecting;
  private final SoakStatistics statistics;
  private final List<Integer> cycle = new ArrayList<>();
  private byte[] restOfCutFrame = {};

  FaultInjector(
      String line,
      List<FrameFault> faults,
      boolean weakChecksum,
      long seed,
      BooleanSupplier injecting,
      SoakStatistics statistics) {
    this.line = line;
    this.faults = faults;
    this.weakChecksum = weakChecksum;
    this.random = new Random(seed);
    this.injecting = injecting;
    this.statistics = statistics;
  }

  /** The faults of the next frame: mostly none, and sometimes two. */
  List<FrameFault> nextFaults() {
    if (!injecting.getAsBoolean()) {
      return List.of();
    }
    if (cycle.isEmpty()) {
      for (int position = 0; position < FRAMES_PER_CYCLE; position++) {
        cycle.add(position);
      }
      Collections.shuffle(cycle, random);
    }
    int position = cycle.remove(cycle.size() - 1);
    if (position >= faults.size()) {
      return List.of();
    }
    FrameFault other = faults.get(random.nextInt(faults.size()));
    return random.nextInt(3) == 0
        ? List.of(faults.get(position), other)
        : List.of(faults.get(position));
  }

  /** Whether this fault is among them; if so it counts as applied. */
  boolean apply(FrameFault fault, List<FrameFault> chosen) {
    if (chosen.contains(fault)) {
      statistics.count(fault.toString(), line);
      return true;
    }
    return false;
  }

  void noise(List<FrameFault> chosen, Consumer<byte[]> wire) {
    if (apply(FrameFault.NOISE, chosen)) {
      byte[] noise = new byte[1 + random.nextInt(24)];
      random.nextBytes(noise);
      sendRestOfCutFrame(wire);
      wire.accept(noise);
    }
  }

  void send(byte[] frame, Consumer<byte[]> wire) {
    List<FrameFault> chosen = nextFaults();
    noise(chosen, wire);
    send(frame, chosen, wire);
  }

  void send(byte[] whole, List<FrameFault> chosen, Consumer<byte[]> wire) {
    sendRestOfCutFrame(wire);
    byte[] frame = whole.clone();
    if (frame.length > 1 && apply(FrameFault.CUT, chosen)) {
      int kept = 1 + random.nextInt(frame.length - 1);
      restOfCutFrame =
          weakChecksum ? damage(Arrays.copyOfRange(frame, kept, frame.length)) : restOfCutFrame;
      frame = Arrays.copyOf(frame, kept);
    } else if (apply(FrameFault.DAMAGED, chosen)) {
      damage(frame);
    } else if (frame.length > 12 && apply(FrameFault.FORGED, chosen)) {
      frame[10]++;
      frame[11]--;
    }
    int sent = 0;
    if (frame.length > 1 && apply(FrameFault.SPLIT, chosen)) {
      for (int piece = 0; piece < 2 && frame.length - sent > 1; piece++) {
        int end = sent + 1 + random.nextInt(frame.length - sent - 1);
        wire.accept(Arrays.copyOfRange(frame, sent, end));
        sent = end;
        WorkerThreads.pause(16 + random.nextInt(25));
      }
    }
    wire.accept(Arrays.copyOfRange(frame, sent, frame.length));
  }

  /**
   * Any bytes after a cut frame would match an 8-bit checksum once in 256 times. So on such a line
   * the frame's own end is sent just before the next frame, with one byte changed.
   */
  private void sendRestOfCutFrame(Consumer<byte[]> wire) {
    if (restOfCutFrame.length > 0) {
      wire.accept(restOfCutFrame);
      restOfCutFrame = new byte[0];
    }
  }

  private byte[] damage(byte[] bytes) {
    bytes[random.nextInt(bytes.length)] ^= (byte) (1 + random.nextInt(255));
    return bytes;
  }
}
