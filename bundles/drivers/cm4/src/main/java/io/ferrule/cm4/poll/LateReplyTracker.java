package io.ferrule.cm4.poll;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.ferrule.cm4.packet.Cm4Command;
import io.ferrule.cm4.packet.Cm4Reply;
import io.ferrule.cm4.packet.MonitorAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The replies that the monitors of one line still owe. A request gets at most one reply, so this
 * bounds how many replies of a sort can yet turn up unasked. Whenever a reply could pay one debt or
 * another, the count is kept on the high side.
 */
final class LateReplyTracker {
  /** Beyond this the oldest debt is written off. */
  static final int MOST = 1024;

  /** Monitors answer in order, so one that has answered a later request has all but cleared. */
  private static final long AFTER_ANSWERING = Duration.ofSeconds(10).toNanos();

  private static final byte[] NOTE_TAG = "cm4 debts 1\n".getBytes(US_ASCII);
  private static final int NOTE_ENTRY = 4 + Long.BYTES;
  private static final List<RequestState> IN_NOTES =
      List.of(RequestState.SILENT, RequestState.HEARD, RequestState.DOUBTFUL);

  private enum RequestState {
    /** Nothing has been heard of the monitor since. */
    SILENT,
    /** The monitor seems to be back. */
    HEARD,
    /** A refusal came, which may have been for another request. */
    DOUBTFUL
  }

  private record SentRequest(
      MonitorAddress station, Cm4Command command, RequestState standing, long until) {
    boolean looksLike(int sender, Cm4Command other) {
      return station.senderInReplies() == sender && command == other;
    }

    SentRequest with(RequestState changed, long newUntil) {
      return new SentRequest(station, command, changed, newUntil);
    }
  }

  private final List<SentRequest> owed = new ArrayList<>();

  /** The request that is out. No stray reply pays for it, since it may not have left yet. */
  private @Nullable SentRequest open;

  /** A request goes out, whose reply may come at any time before {@code until}. */
  void sent(MonitorAddress station, Cm4Command command, long until) {
    open = new SentRequest(station, command, RequestState.SILENT, until);
  }

  /**
   * A reply that fits the open request came. If it was really a late one, the count still holds.
   */
  void answered() {
    SentRequest paid = open;
    open = null;
    if (paid != null) {
      owed.replaceAll(
          debt ->
              debt.station.equals(paid.station) && debt.standing == RequestState.SILENT
                  ? debt.with(RequestState.HEARD, debt.until)
                  : debt);
    }
  }

  /** The open request got only a refusal that names no request. */
  void possiblyRefused() {
    SentRequest doubt = open;
    answered();
    if (doubt != null) {
      owed.removeIf(debt -> debt.standing == RequestState.DOUBTFUL && same(debt, doubt));
      add(doubt.with(RequestState.DOUBTFUL, doubt.until));
    }
  }

  /** Books a request that is still open as owed, and writes off what is too old. */
  void update(long now) {
    markUnanswered();
    owed.removeIf(debt -> now - debt.until >= 0);
  }

  /** A monitor has surely answered a request made after all its debts. */
  void confirmedAnswering(MonitorAddress station, long now) {
    long soon = now + AFTER_ANSWERING;
    owed.replaceAll(
        debt ->
            debt.station.equals(station) && debt.until - soon > 0
                ? debt.with(debt.standing, soon)
                : debt);
  }

  /** A reply came that no request was waiting for. It pays a debt if only one monitor owes it. */
  void unexpectedReply(Cm4Reply reply) {
    if (reply instanceof Cm4Reply.DataReply answer) {
      List<SentRequest> alike = matching(debt -> debt.looksLike(answer.sender(), answer.command()));
      if (alike.stream().map(SentRequest::station).distinct().count() == 1) {
        owed.remove(alike.get(0));
      }
    }
  }

  /** Who owes replies that would pass for this monitor's answer to a command; once for each. */
  List<MonitorAddress> possibleSenders(MonitorAddress station, Cm4Command command) {
    return matching(debt -> debt.looksLike(station.senderInReplies(), command)).stream()
        .map(SentRequest::station)
        .toList();
  }

  /** Whether a refusal that seems to be from this monitor could be a late one. */
  boolean errorMayBeLate(MonitorAddress station) {
    return owed.stream()
        .anyMatch(
            debt ->
                debt.standing != RequestState.DOUBTFUL
                    && debt.station.senderInReplies() == station.senderInReplies());
  }

  boolean silent(MonitorAddress station) {
    return owed.stream()
        .anyMatch(debt -> debt.station.equals(station) && debt.standing == RequestState.SILENT);
  }

  boolean isOutstanding(MonitorAddress station, Cm4Command command) {
    return owed.stream().anyMatch(debt -> debt.station.equals(station) && debt.command == command);
  }

  /** For the next holder of the port. A request that is still open counts as owed. */
  byte[] toNote() {
    List<SentRequest> all = new ArrayList<>(owed);
    if (open != null) {
      all.add(open);
    }
    ByteBuffer note = ByteBuffer.allocate(NOTE_TAG.length + all.size() * NOTE_ENTRY).put(NOTE_TAG);
    for (SentRequest debt : all) {
      note.put((byte) debt.station.address())
          .put((byte) debt.station.version())
          .put((byte) debt.command.code())
          .put((byte) IN_NOTES.indexOf(debt.standing))
          .putLong(debt.until);
    }
    return note.array();
  }

  /** Takes over the debts in a note, unless another protocol left it. */
  void addNote(byte[] bytes) {
    if (!Arrays.equals(Arrays.copyOf(bytes, NOTE_TAG.length), NOTE_TAG)) {
      return;
    }
    ByteBuffer note = ByteBuffer.wrap(bytes).position(NOTE_TAG.length);
    while (note.remaining() >= NOTE_ENTRY) {
      MonitorAddress station = new MonitorAddress(Byte.toUnsignedInt(note.get()), note.get());
      int code = note.get();
      RequestState standing = IN_NOTES.get(Math.floorMod(note.get(), IN_NOTES.size()));
      long until = note.getLong();
      Cm4Command.withCode(code)
          .ifPresent(command -> add(new SentRequest(station, command, standing, until)));
    }
  }

  private void markUnanswered() {
    SentRequest missed = open;
    open = null;
    if (missed != null) {
      // An acknowledgement passes for no value, so one entry for each monitor is enough.
      owed.removeIf(debt -> debt.command == Cm4Command.NOP && same(debt, missed));
      add(missed);
    }
  }

  private void add(SentRequest debt) {
    if (owed.size() == MOST) {
      owed.remove(0);
    }
    owed.add(debt);
  }

  private List<SentRequest> matching(Predicate<SentRequest> test) {
    return owed.stream().filter(test).toList();
  }

  private static boolean same(SentRequest one, SentRequest other) {
    return one.station.equals(other.station) && one.command == other.command;
  }
}
