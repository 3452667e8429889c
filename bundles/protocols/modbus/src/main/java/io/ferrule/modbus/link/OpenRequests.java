package io.ferrule.modbus.link;

import io.ferrule.api.port.Lease;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.pdu.FunctionCode;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The requests on one line whose replies may still come, whichever bundle sent them. The list is in
 * the port's shared note, so it outlives those bundles. Each user records every request and every
 * reply, and so can tell a late reply to another user from its own. Use it on the port's loop.
 */
public final class OpenRequests {
  /** How long the driver has a unit to itself after a bridged request was never answered. */
  private static final long DRIVER_FIRST = Duration.ofSeconds(1).toNanos();

  /** How long a reservation outlasts the requests that it waits for. */
  private static final long RESERVATION_MARGIN = Duration.ofMillis(500).toNanos();

  /** Beyond this many entries the oldest is forgotten. */
  private static final int MAX_ENTRIES = 2048;

  private static final int MAX_HEAD = 7;
  private static final int ENTRY_HEADER = 3 + Long.BYTES;

  /** The first byte of the note. A note with another layout is ignored. */
  private static final byte LAYOUT = 'M';

  private final Lease lease;
  private final Sender self;

  /** Who sends requests. A scan counts as the driver. */
  public enum Sender {
    DRIVER,
    BRIDGE
  }

  /** What an entry records. The note holds the names' first letters. */
  private enum EntryType {
    DRIVER_REQUEST,
    BRIDGED_REQUEST,
    /** A bridged request waits for the driver's requests to end, so the driver must add none. */
    RESERVATION,
    /** The time of the last bridged write to a unit. It does not expire. */
    WRITE_TIME;

    byte letter() {
      return (byte) name().charAt(0);
    }
  }

  /** An entry's head is how a normal reply starts: at least its function code. */
  private record Entry(EntryType type, int unit, long time, ByteBuffer head) {
    int function() {
      return Byte.toUnsignedInt(head.get(0));
    }

    boolean is(EntryType wanted, int ofUnit, int ofFunction) {
      return type == wanted && unit == ofUnit && function() == ofFunction;
    }

    boolean isRequestTo(int asked) {
      return unit == asked
          && (type == EntryType.DRIVER_REQUEST || type == EntryType.BRIDGED_REQUEST);
    }
  }

  public OpenRequests(Lease lease, Sender self) {
    this.lease = lease;
    this.self = self;
  }

  /** Whether a PDU is an exception for this head's function, or starts with the head. */
  public static boolean fits(byte[] head, byte[] pdu) {
    return pdu[0] == (byte) (head[0] | FunctionCode.EXCEPTION_FLAG)
        || (pdu.length >= head.length && Arrays.equals(pdu, 0, head.length, head, 0, head.length));
  }

  /**
   * A request goes out.
   *
   * @param head how its normal reply starts: at least the function code
   * @param deadline from when its reply is not expected any more
   */
  public void sent(int unit, byte[] head, long deadline) {
    ByteBuffer kept = ByteBuffer.wrap(Arrays.copyOf(head, Math.min(head.length, MAX_HEAD)));
    Entry request = new Entry(ownType(), unit, deadline, kept);
    List<Entry> entries = load();
    if (self == Sender.BRIDGE) {
      entries.removeIf(entry -> entry.is(EntryType.RESERVATION, unit, request.function()));
    }
    entries.add(request);
    save(entries);
  }

  /**
   * A reply has come. A unit answers in order, so it belongs to the oldest request that it fits.
   * That request is forgotten, with the older ones of the same sender.
   *
   * @return who sent that request; empty if none fits
   */
  public Optional<Sender> replied(int unit, byte[] pdu) {
    List<Entry> entries = load();
    long now = lease.now();
    for (int i = 0; i < entries.size(); i++) {
      Entry entry = entries.get(i);
      if (entry.isRequestTo(unit) && entry.time() - now > 0 && fits(entry.head().array(), pdu)) {
        entries.subList(0, i + 1).removeIf(old -> old.unit() == unit && old.type() == entry.type());
        save(entries);
        return Optional.of(
            entry.type() == EntryType.DRIVER_REQUEST ? Sender.DRIVER : Sender.BRIDGE);
      }
    }
    return Optional.empty();
  }

  /** A damaged reply has come. It is surely the last request's only if the unit has no other. */
  public void damagedReply(int unit) {
    List<Entry> entries = load();
    if (entries.stream().filter(entry -> entry.isRequestTo(unit)).count() == 1) {
      entries.removeIf(entry -> entry.isRequestTo(unit));
      save(entries);
    }
  }

  /** For the driver: how many nanoseconds a read must wait because of a bridge. */
  public long delayBeforeRead(int unit, int function) {
    List<Entry> entries = load();
    return Math.max(
        0,
        Math.max(
            timeLeft(entries, EntryType.BRIDGED_REQUEST, unit, function),
            timeLeft(entries, EntryType.RESERVATION, unit, function)));
  }

  /**
   * For a bridge: whether no earlier request can get a reply that looks like this one's. If the
   * driver's requests are in the way, it is made to pause, or it could keep one open for ever.
   */
  public boolean clearOrReserve(int unit, int function) {
    List<Entry> entries = load();
    if (entries.stream().anyMatch(entry -> entry.is(EntryType.BRIDGED_REQUEST, unit, function))) {
      return false;
    }
    long driver = timeLeft(entries, EntryType.DRIVER_REQUEST, unit, function);
    if (driver > 0) {
      replace(entries, EntryType.RESERVATION, unit, function, driver + RESERVATION_MARGIN);
    }
    return driver <= 0;
  }

  /** A bridge sends a request that may change this unit, or with unit 0 every unit. */
  public void bridgedWrite(int unit) {
    replace(load(), EntryType.WRITE_TIME, unit, 0, 0);
  }

  /** Whether a bridge may have changed this unit at that time or later. */
  public boolean bridgedWriteSince(int unit, long time) {
    return load().stream()
        .filter(entry -> entry.type() == EntryType.WRITE_TIME && entry.time() - time >= 0)
        .anyMatch(entry -> entry.unit() == unit || isAnyUnit(entry.unit()) || isAnyUnit(unit));
  }

  /** Unit 0 is the broadcast. On Modbus TCP, 0 and 255 mean the device at the other end. */
  public static boolean isAnyUnit(int unit) {
    return unit == Frame.BROADCAST || unit == 0xFF;
  }

  private EntryType ownType() {
    return self == Sender.DRIVER ? EntryType.DRIVER_REQUEST : EntryType.BRIDGED_REQUEST;
  }

  private void replace(List<Entry> entries, EntryType type, int unit, int function, long fromNow) {
    entries.removeIf(entry -> entry.is(type, unit, function));
    ByteBuffer head = ByteBuffer.wrap(new byte[] {(byte) function});
    entries.add(new Entry(type, unit, lease.now() + fromNow, head));
    save(entries);
  }

  private long timeLeft(List<Entry> entries, EntryType type, int unit, int function) {
    long left = 0;
    for (Entry entry : entries) {
      if (entry.is(type, unit, function)) {
        left = Math.max(left, entry.time() - lease.now());
      }
    }
    return left;
  }

  /** The entries that have not expired, oldest first. */
  private List<Entry> load() {
    List<Entry> entries = new ArrayList<>();
    ByteBuffer note = ByteBuffer.wrap(lease.sharedNote());
    if (!note.hasRemaining() || note.get() != LAYOUT) {
      return entries;
    }
    long now = lease.now();
    while (note.hasRemaining()) {
      byte letter = note.get();
      int unit = Byte.toUnsignedInt(note.get());
      long time = note.getLong();
      byte[] head = new byte[note.get()];
      note.get(head);
      for (EntryType type : EntryType.values()) {
        if (type.letter() == letter && isKept(type, now - time)) {
          entries.add(new Entry(type, unit, time, ByteBuffer.wrap(head)));
        }
      }
    }
    return entries;
  }

  private static boolean isKept(EntryType type, long sinceItsTime) {
    return switch (type) {
      case DRIVER_REQUEST, RESERVATION -> sinceItsTime < 0;
      case BRIDGED_REQUEST -> sinceItsTime < DRIVER_FIRST;
      case WRITE_TIME -> true;
    };
  }

  private void save(List<Entry> all) {
    List<Entry> entries = all.subList(Math.max(0, all.size() - MAX_ENTRIES), all.size());
    ByteBuffer note = ByteBuffer.allocate(1 + entries.size() * (ENTRY_HEADER + MAX_HEAD));
    note.put(LAYOUT);
    for (Entry entry : entries) {
      note.put(entry.type().letter()).put((byte) entry.unit()).putLong(entry.time());
      note.put((byte) entry.head().capacity()).put(entry.head().array());
    }
    lease.shareNote(Arrays.copyOf(note.array(), note.position()));
  }
}
