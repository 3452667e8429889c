package io.ferrule.modbus.master.link;

import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Lease;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.link.AdapterEchoState;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The state that all devices on one port share, also with a scan. Use it only on the port's loop.
 */
public final class ModbusPortState {
  private static final byte[] NOTE = "modbus-master/1".getBytes(StandardCharsets.US_ASCII);
  private static final int ENTRY = 1 + Long.BYTES;

  /** A connection is closed after this many timeouts in a row, if they also span MAX_SILENCE. */
  private static final int MAX_TIMEOUTS = 3;

  private static final long MAX_SILENCE = Duration.ofSeconds(20).toNanos();

  private final AdapterEchoState adapter = new AdapterEchoState();
  private final Map<DeviceKey, ResponseMatcher> matchers = new HashMap<>();

  /** By unit: until when a reply may come to a request of the port's previous holder. */
  private final Map<Integer, Long> inherited = new HashMap<>();

  private final BitSet addressed = new BitSet();

  private final TransactionIds transactionIds = new TransactionIds();
  private boolean resumed;
  private int timeouts;
  private long silentSince;

  /** Devices may share a unit if they differ in framing or in a baud rate of their own. */
  private record DeviceKey(int unit, Framing framing, Optional<Integer> baud) {}

  public ResponseMatcher matcherFor(int unit, Framing framing, Optional<Integer> baud) {
    return matchers.computeIfAbsent(
        new DeviceKey(unit, framing, baud), absent -> new ResponseMatcher());
  }

  /**
   * The matcher for the device that a scan may reach: the one with this baud rate, or else the one
   * with the port's.
   */
  public ResponseMatcher matcherForScan(int unit, Framing framing, Optional<Integer> baud) {
    boolean known = matchers.containsKey(new DeviceKey(unit, framing, baud));
    return matcherFor(unit, framing, known ? baud : Optional.empty());
  }

  /** How long a reply may still come to a request of the driver's previous version. */
  public long inheritedFor(int unit, long now) {
    return Math.max(0, inherited.getOrDefault(unit, now) - now);
  }

  /**
   * Extends that time for a read that was sent during it. The read may take the old reply for its
   * own, and its real reply is then still to come.
   */
  public void extendInherited(int unit, long until) {
    inherited.merge(unit, until, (one, other) -> one - other > 0 ? one : other);
  }

  public int nextTransaction() {
    return transactionIds.next();
  }

  public TransactionIds transactionIds() {
    return transactionIds;
  }

  /** Records a unit that is in use on Modbus TCP. 0 and 255 mean any device at the other end. */
  public void addressed(int unit) {
    if (unit != Frame.BROADCAST && unit <= Frame.LAST_UNIT) {
      addressed.set(unit);
    }
  }

  /**
   * Whether both units are in use, and so are different devices behind a gateway. A gateway may
   * send one's late reply with the transaction id of the other's request. A device that is reached
   * directly may reply with any unit.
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

  /**
   * Closes a connection on which nothing has answered for long, since a peer may keep a dead
   * connection open. One dead unit among others that answer does not close it.
   */
  public void requestTimedOut(Channel channel, long now) {
    if (timeouts++ == 0) {
      silentSince = now;
    } else if (timeouts >= MAX_TIMEOUTS && now - silentSince >= MAX_SILENCE) {
      timeouts = 0;
      channel.close("nothing has answered on this connection for 20s");
    }
  }

  /** Reads the port note of the driver's previous version: open requests and the echo state. */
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
    matchers.forEach(
        (device, matcher) -> open.merge(device.unit(), matcher.timeLeft(now), Math::max));
    ByteBuffer note = ByteBuffer.allocate(NOTE.length + ENTRY * (open.size() + 1)).put(NOTE);
    open.forEach((unit, time) -> note.put(unit.byteValue()).putLong(now + time));
    adapter.save(note); // shorter than an entry, so it ends the list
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
