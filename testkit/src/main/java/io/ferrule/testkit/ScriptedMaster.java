package io.ferrule.testkit;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * An MS/TP master for tests, with none of the product's code. Times are milliseconds on any clock.
 */
public final class ScriptedMaster {
  private static final int TOKEN = 0;
  private static final int POLL = 1;
  private static final int HERE = 2;
  private static final int REQUEST = 5;
  private static final int DATA = 6;
  private static final int POSTPONED = 7;
  private static final int TURNAROUND = 5;

  private final int mac;
  private final int maxMaster;
  private final int usageTimeout;
  private final Deque<byte[]> requests = new ArrayDeque<>();
  private final List<String> received = new ArrayList<>();
  private int next;
  private int polled;
  private int tokens;
  private int passes;
  private int lastSent = -1;
  private boolean swallow;
  private long busyUntil;
  private int patience;
  private Supplier<Optional<byte[]>> then = Optional::empty;

  public ScriptedMaster(int mac, int maxMaster, int usageTimeout) {
    this.mac = mac;
    this.maxMaster = maxMaster;
    this.usageTimeout = usageTimeout;
    next = mac;
    polled = mac;
    idle();
  }

  /** A whole frame, with its checksums. */
  public static byte[] frame(int type, int to, int from, String data) {
    byte[] body = Hex.bytes(data);
    String header = "%02X %02X %02X %04X".formatted(type, to, from, body.length);
    int crc = crc(body, 0x8408, 0xFFFF);
    String tail = body.length == 0 ? "" : data + "%02X %02X".formatted(crc & 0xFF, crc >> 8);
    return Hex.bytes(
        "55 FF" + header + "%02X".formatted(crc(Hex.bytes(header), 0x81, 0xFF)) + tail);
  }

  /** Queues an NPDU for its next token. */
  public synchronized void request(int to, String npdu) {
    requests.add(frame((Hex.bytes(npdu)[1] & 4) == 0 ? DATA : REQUEST, to, mac, npdu));
  }

  /**
   * The frames received for it or as broadcasts: {@code SOURCE: NPDU} or {@code SOURCE: postponed}.
   */
  public synchronized List<String> received() {
    return List.copyOf(received);
  }

  public synchronized int tokens() {
    return tokens;
  }

  /**
   * Loses the next token: it sends one frame, does not pass the token, and delays making a new one.
   */
  public synchronized void swallowToken() {
    swallow = true;
  }

  /** A frame has just ended on the line; with no bytes, the line is merely busy. */
  public synchronized void hear(byte[] frame, long now) {
    busyUntil = now;
    if (frame.length == 0 || frame[4] == mac) {
      return;
    }
    int type = frame[2];
    int from = frame[4];
    boolean mine = frame[3] == mac;
    if ((type == DATA || type == POSTPONED) && (mine || frame[3] == -1)) {
      received.add(
          from
              + ": "
              + (type == DATA
                  ? Hex.of(Arrays.copyOfRange(frame, 8, frame.length - 2))
                  : "postponed"));
    }
    int asked = lastSent;
    idle();
    if (mine) {
      addressed(type, from, asked);
    }
  }

  /** What it sends now, if anything. */
  public synchronized Optional<byte[]> act(long now) {
    if (now - busyUntil < patience) {
      return Optional.empty();
    }
    busyUntil = now;
    Supplier<Optional<byte[]>> step = then;
    idle();
    Optional<byte[]> frame = step.get();
    frame.ifPresent(sent -> lastSent = sent[2]);
    return frame;
  }

  private void addressed(int type, int from, int asked) {
    if (type == TOKEN) {
      tokens++;
      after(TURNAROUND, this::use);
    } else if (type == POLL) {
      after(TURNAROUND, () -> Optional.of(frame(HERE, from, mac, "")));
    } else if (type == HERE && asked == POLL) {
      next = from;
      polled = mac;
      passes = 0;
      after(TURNAROUND, () -> pass(true));
    } else if (asked == REQUEST && (type == DATA || type == POSTPONED)) {
      after(TURNAROUND, this::done);
    }
  }

  private Optional<byte[]> use() {
    if (swallow) {
      swallow = false;
      patience = 60_000;
      return Optional.of(frame(DATA, 254, mac, "01 00 10 08"));
    } else if (requests.isEmpty()) {
      return done();
    }
    after(requests.element()[2] == REQUEST ? 265 + usageTimeout : TURNAROUND, this::done);
    return Optional.of(requests.remove());
  }

  private Optional<byte[]> done() {
    if (next == mac) {
      return search(mac);
    } else if (++passes < 50) {
      return pass(true);
    }
    polled = (polled + 1) % (maxMaster + 1);
    if (polled == next) {
      polled = mac;
      passes = 0;
      return pass(true);
    }
    after(usageTimeout, () -> pass(true));
    return Optional.of(frame(POLL, polled, mac, ""));
  }

  private Optional<byte[]> pass(boolean first) {
    after(usageTimeout, () -> first ? pass(false) : search(next));
    return Optional.of(frame(TOKEN, next, mac, ""));
  }

  private Optional<byte[]> search(int beyond) {
    int address = (beyond + 1) % (maxMaster + 1);
    next = mac;
    after(usageTimeout, () -> search(address));
    return address == mac ? search(address) : Optional.of(frame(POLL, address, mac, ""));
  }

  private void idle() {
    lastSent = -1;
    after(500 + 10 * mac, () -> search(mac));
  }

  private void after(int silence, Supplier<Optional<byte[]>> step) {
    patience = silence;
    then = step;
  }

  private static int crc(byte[] bytes, int polynomial, int ones) {
    int crc = ones;
    for (int bit = 0; bit < bytes.length * 8; bit++) {
      boolean odd = ((crc ^ (bytes[bit / 8] >> (bit % 8))) & 1) != 0;
      crc = (crc >> 1) ^ (odd ? polynomial : 0);
    }
    return ~crc & ones;
  }
}
