package io.ferrule.transport.port;

import java.util.ArrayList;
import java.util.List;

/**
 * Removes an adapter's echo from the received bytes. Bytes that could be the start of an echo are
 * held back, and removed only when a whole sent frame has matched. The reason: a reply often starts
 * like its request, and must arrive complete if the echo is missing. An echo is also found after
 * noise.
 */
final class EchoFilter {
  private static final int MAX_EXPECTED_ECHOES = 64;

  private final ReceiveBuffer passed;
  private final Runnable onFault;
  private final ReceiveBuffer held = new ReceiveBuffer();
  private final List<ExpectedEcho> awaited = new ArrayList<>();

  EchoFilter(ReceiveBuffer passed, Runnable onFault) {
    this.passed = passed;
    this.onFault = onFault;
  }

  void expect(byte[] frame, long deadline) {
    if (awaited.size() == MAX_EXPECTED_ECHOES) {
      giveUp(1);
    }
    awaited.add(new ExpectedEcho(frame.clone(), deadline));
  }

  void accept(byte[] bytes, int count, long time) {
    for (int i = 0; i < count; i++) {
      held.add(bytes[i], time);
      filterHeldBytes();
    }
  }

  /** Stops waiting for echoes that are overdue. */
  void expire(long now) {
    while (isWaiting() && deadline() - now <= 0) {
      giveUp(1);
    }
    filterHeldBytes();
  }

  boolean isWaiting() {
    return !awaited.isEmpty();
  }

  /** The deadline of the oldest expected echo. */
  long deadline() {
    return awaited.get(0).deadline;
  }

  int heldBack() {
    return held.size();
  }

  private void filterHeldBytes() {
    while (held.size() > 0) {
      int match = firstMatch();
      if (match < 0) {
        passed.add((byte) held.peek(0), held.arrivedAt(0));
        held.skip(1);
      } else if (held.size() < awaited.get(match).frame.length) {
        return;
      } else {
        // Echoes come in order, so those of earlier frames are lost.
        giveUp(match);
        held.skip(awaited.remove(0).frame.length);
      }
    }
  }

  private int firstMatch() {
    for (int i = 0; i < awaited.size(); i++) {
      if (awaited.get(i).matches(held)) {
        return i;
      }
    }
    return -1;
  }

  private void giveUp(int count) {
    for (int i = 0; i < count; i++) {
      awaited.remove(0);
      onFault.run();
    }
  }

  private static final class ExpectedEcho {
    private final byte[] frame;
    private final long deadline;

    ExpectedEcho(byte[] frame, long deadline) {
      this.frame = frame;
      this.deadline = deadline;
    }

    boolean matches(ReceiveBuffer bytes) {
      for (int i = 0; i < Math.min(frame.length, bytes.size()); i++) {
        if (bytes.peek(i) != Byte.toUnsignedInt(frame[i])) {
          return false;
        }
      }
      return true;
    }
  }
}
