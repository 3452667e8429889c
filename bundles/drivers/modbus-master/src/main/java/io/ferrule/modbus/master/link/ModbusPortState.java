package io.ferrule.modbus.master.link;

import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Lease;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;

/** What all the devices on one port, and a scan of it, have in common. It belongs to the loop. */
public final class ModbusPortState {
  private static final byte[] NOTE = "modbus-master/1".getBytes(StandardCharsets.US_ASCII);
  private static final int ENTRY = 1 + Long.BYTES;

  /** A connection is given up after this many requests in a row, and this long, with no frame. */
  private static final int MAX_TIMEOUTS = 3;

  private static final long MAX_SILENCE = Duration.ofSeconds(20).toNanos();

  private final AdapterEchoState adapter = new AdapterEchoState();
  private final Map<DeviceKey, ResponseMatcher> matchers = new HashMap<>();

  /** By unit, until when a request of the port's last holder is open. Nothing else is known. */
  private final Map<Integer, Long> inherited = new HashMap<>();

  private final BitSet addressed = new BitSet();

  // It starts anywhere, so that two runs of the driver do not count alike.
  private int transaction = ThreadLocalRandom.current().nextInt();
  private boolean resumed;
  private int timeouts;
  private long silentSince;

  /** Devices may share a unit if they differ in framing or in a baud rate of their own. */
  private record DeviceKey(int unit, Framing framing, Optional<Integer> baud) {}

  public ResponseMatcher matcherFor(int unit, Framing framing, Optional<Integer> baud) {
    return matchers.computeIfAbsent(
        new DeviceKey(unit, framing, baud), absent -> new ResponseMatcher());
  }

  /** Whom a scan may reach: the device that has this baud rate, or else one that has the port's. */
  public ResponseMatcher matcherForScan(int unit, Framing framing, Optional<Integer> baud) {
    boolean known = matchers.containsKey(new DeviceKey(unit, framing, baud));
    return matcherFor(unit, framing, known ? baud : Optional.empty());
  }

  /** How long a reply may still come to a request of the driver's previous version. */
  public long inheritedFor(int unit, long now) {
    return Math.max(0, inherited.getOrDefault(unit, now) - now);
  }

  /** A read was sent meanwhile. It may take that reply for its own, which is then still to come. */
  public void extendInherited(int unit, long until) {
    inherited.merge(unit, until, (one, other) -> one - other > 0 ? one : other);
  }

  public int nextTransaction() {
    return ++transaction & 0xFFFF;
  }

  /** A device has this unit in Modbus TCP. 0 and 255 stand for whoever is at the other end. */
  public void addressed(int unit) {
    if (unit != Frame.BROADCAST && unit <= Frame.LAST_UNIT) {
      addressed.set(unit);
    }
  }

  /**
   * Whether these are different devices behind a gateway, which may put one's late reply under the
   * number of the other's request. A device that is reached directly may reply with any unit.
   */
  public boolean areDifferentDevices(int unit, int other) {
    return unit != other && addressed.get(unit) && addressed.get(other);
  }

  public AdapterEchoState adapter() {
    return adapter;
  }

  public void frameReceived() {
    timeouts = 0;
  }

  /** A peer may keep a connection that it no longer serves. One dead unit does not show that. */
  public void requestTimedOut(Channel channel, long now) {
    if (timeouts++ == 0) {
      silentSince = now;
    } else if (timeouts >= MAX_TIMEOUTS && now - silentSince >= MAX_SILENCE) {
      timeouts = 0;
      channel.close("nothing has answered on this connection for 20s");
    }
  }

  /** Takes over from the driver's previous version: its open requests, and the adapter's ways. */
  public void resume(Lease lease) {
    if (!resumed) {
      resumed = true;
      lease.takeNote().filter(ModbusPortState::isOurs).ifPresent(this::load);
    }
  }

  public void leaveNote(Lease lease) {
    long now = lease.now();
    Map<Integer, Long> open = new HashMap<>();
    inherited.keySet().forEach(unit -> open.put(unit, inheritedFor(unit, now)));
    matchers.forEach((speaker, owed) -> open.merge(speaker.unit(), owed.timeLeft(now), Math::max));
    ByteBuffer note = ByteBuffer.allocate(NOTE.length + ENTRY * (open.size() + 1)).put(NOTE);
    open.forEach((unit, time) -> note.put(unit.byteValue()).putLong(now + time));
    adapter.save(note); // being shorter than an entry, it ends the list
    lease.leaveNote(Arrays.copyOf(note.array(), note.position()));
  }

  private void load(byte[] note) {
    ByteBuffer in = ByteBuffer.wrap(note).position(NOTE.length);
    while (in.remaining() >= ENTRY) {
      inherited.put(Byte.toUnsignedInt(in.get()), in.getLong());
    }
    adapter.restore(in);
  }

  private static boolean isOurs(byte[] note) {
    return Arrays.equals(Arrays.copyOf(note, NOTE.length), NOTE);
  }
}
