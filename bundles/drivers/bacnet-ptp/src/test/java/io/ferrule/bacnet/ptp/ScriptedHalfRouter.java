package io.ferrule.bacnet.ptp;

import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.FakePorts;
import io.ferrule.testkit.Hex;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * The answering end of the cable, made of none of the product's code. Like some real ones it never
 * repeats a frame, and hands on those that come twice.
 */
public final class ScriptedHalfRouter {
  final List<ScriptedBacnetDevice> devices = new ArrayList<>();

  /** The NPDUs that came, and the types of all frames. */
  final List<String> npdus = new ArrayList<>();

  final List<Integer> types = new ArrayList<>();
  boolean dead;
  public int acksToLose;
  public int framesToLose;

  /** Whether its frames come byte by byte, and not whole at their end. */
  public boolean paced;

  /** What becomes of a Data frame that begins while this end is sending an NPDU. */
  public Overlap overlap = Overlap.TAKEN;

  public int overlaps;
  private long npduEndsAt;
  private final FakePorts ports;
  private FakeChannel line;
  private boolean connected;
  private boolean mute;
  private boolean spoilNext;
  private int sequence;
  private long freeAt;

  public enum Overlap {
    TAKEN,
    UNHEARD,
    ACKNOWLEDGED_AND_LOST,
    /** It is taken, and the frame that this end is sending is spoilt. */
    COLLIDES
  }

  ScriptedHalfRouter(FakePorts ports) {
    this.ports = ports;
    freeAt = ports.now();
    npduEndsAt = freeAt;
    plugIn();
  }

  void plugIn() {
    line = ports.serial("field");
    line.onSend(
        bytes -> {
          boolean early = (bytes[2] == 2 || bytes[2] == 3) && npduEndsAt - ports.now() > 0;
          overlaps += early ? 1 : 0;
          spoilNext |= early && overlap == Overlap.COLLIDES;
          Duration wire = Duration.ofNanos(line.idleAt() - ports.now());
          if (early && overlap == Overlap.ACKNOWLEDGED_AND_LOST) {
            ports.after(wire, () -> frame(bytes[2] + 4, ""));
          } else if (!early || overlap != Overlap.UNHEARD) {
            ports.after(wire, () -> hear(bytes));
          }
        });
  }

  void unplug() {
    line.vanish();
  }

  void restart() {
    connected = false;
  }

  /** Restarts as some do: it acknowledges and executes, but sends no data until it is called. */
  void restartMute() {
    mute = true;
  }

  public long connections() {
    return types.stream().filter(type -> type == 0x0D).count();
  }

  void send(String npdu) {
    frame(2 + sequence, npdu);
    npduEndsAt = freeAt;
    sequence ^= 1;
  }

  void frame(int type, String data) {
    byte[] body = Hex.bytes(data);
    String header = "%02X %04X".formatted(type, body.length);
    int crc = crc(body, 0x8408, 0xFFFF);
    String plain =
        header
            + "%02X".formatted(crc(Hex.bytes(header), 0x81, 0xFF))
            + (body.length == 0 ? "" : data + "%02X%02X".formatted(crc & 0xFF, crc >> 8));
    byte[] wire =
        Hex.bytes("55 FF" + Hex.of(Hex.bytes(plain)).replaceAll("\\b1([013])\\b", "10 9$1"));
    freeAt = Math.max(freeAt, ports.now()) + wire.length * line.characterTime();
    if (!paced) {
      ports.after(Duration.ofNanos(freeAt - ports.now()), () -> line.feed(wire));
      return;
    }
    for (int i = 0; i < wire.length; i++) {
      byte octet = wire[i];
      long at = freeAt - (wire.length - 1 - i) * line.characterTime();
      ports.after(
          Duration.ofNanos(at - ports.now()),
          () -> {
            line.feed(new byte[] {(byte) (spoilNext ? octet ^ 0x40 : octet)});
            spoilNext = false;
          });
    }
  }

  private void hear(byte[] wire) {
    String plain = Hex.of(wire).replaceAll("10 9([013])", "1$1");
    if (dead) {
      return;
    } else if (plain.equals("42 41 43 6E 65 74 0D")) {
      frame(0x0C, "");
      return;
    }
    int type = wire[2];
    types.add(type);
    if (type == 0x0D) {
      connected = true;
      mute = false;
      sequence = 0;
      frame(1, "");
    } else if (type == 0x0E) {
      connected = false;
      frame(0x0F, "");
    } else if ((type == 2 || type == 3) && connected) {
      data(type, plain.substring(18, plain.length() - 6));
    }
  }

  private void data(int type, String npdu) {
    if (framesToLose > 0) {
      framesToLose--;
      return;
    } else if (acksToLose > 0) {
      acksToLose--;
    } else {
      frame(type + 4, "");
    }
    npdus.add(npdu);
    for (ScriptedBacnetDevice device : devices) {
      device
          .answer(npdu)
          .filter(reply -> !mute)
          .ifPresent(reply -> ports.after(device.delay, () -> send(reply)));
    }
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
