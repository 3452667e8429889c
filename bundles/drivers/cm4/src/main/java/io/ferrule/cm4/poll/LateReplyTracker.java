package io.ferrule.cm4.poll;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.ferrule.cm4.packet.Cm4Command;
import io.ferrule.cm4.packet.Cm4Reply;
import io.ferrule.cm4.packet.MonitorAddress;
import io.ferrule.internal.reply.OutstandingReplies;
import io.ferrule.internal.reply.OutstandingReplies.Entry;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The replies that the monitors of one line may still send. A request gets at most one reply, so
 * this gives an upper limit for the late replies of each kind. If it is not clear which request a
 * reply belongs to, the count stays on the high side.
 */
final class LateReplyTracker {
  private static final int MAX_OUTSTANDING = 1024;

  /** Monitors answer in order, so late replies are unlikely once a later request is answered. */
  private static final long AFTER_ANSWERING = Duration.ofSeconds(10).toNanos();

  private static final byte[] NOTE_TAG = "cm4 debts 1\n".getBytes(US_ASCII);
  private static final int NOTE_ENTRY = 4 + Long.BYTES;
  private static final List<RequestState> IN_NOTES =
      List.of(RequestState.SILENT, RequestState.HEARD, RequestState.DOUBTFUL);

  private enum RequestState {
    /** Nothing has come from the monitor since the request. */
    SILENT,
    /** The monitor seems to be answering again. */
    HEARD,
    /** An error reply came, which may have been for another request. */
    DOUBTFUL
  }

  private record SentRequest(MonitorAddress monitor, Cm4Command command, RequestState state) {
    boolean replyLooksLike(int sender, Cm4Command other) {
      return monitor.senderInReplies() == sender && command == other;
    }

    boolean is(MonitorAddress otherMonitor, Cm4Command otherCommand) {
      return monitor.equals(otherMonitor) && command == otherCommand;
    }

    boolean unansweredBy(MonitorAddress other) {
      return monitor.equals(other) && state == RequestState.SILENT;
    }

    SentRequest with(RequestState changed) {
      return new SentRequest(monitor, command, changed);
    }
  }

  private final OutstandingReplies<SentRequest> outstanding =
      new OutstandingReplies<>(MAX_OUTSTANDING);

  /** The request in progress. No unexpected reply is matched to it, as it may not have left yet. */
  private @Nullable Entry<SentRequest> open;

  /** A request goes out, whose reply may come at any time before the deadline. */
  void sent(MonitorAddress monitor, Cm4Command command, long deadline) {
    open = new Entry<>(new SentRequest(monitor, command, RequestState.SILENT), deadline);
  }

  /** A reply fits the open request. If it was really a late one, the count is still right. */
  void answered() {
    Entry<SentRequest> answered = open;
    open = null;
    if (answered != null) {
      MonitorAddress monitor = answered.request().monitor();
      outstanding.replaceAll(
          sent -> sent.unansweredBy(monitor) ? sent.with(RequestState.HEARD) : sent);
    }
  }

  /** The open request got only an error reply, which does not say which request it is for. */
  void possiblyRefused() {
    Entry<SentRequest> refused = open;
    answered();
    if (refused != null) {
      SentRequest doubtful = refused.request().with(RequestState.DOUBTFUL);
      outstanding.removeIf(doubtful::equals);
      outstanding.add(doubtful, refused.deadline());
    }
  }

  /** Counts a request that is still open as outstanding, and forgets those that have expired. */
  void update(long now) {
    markUnanswered();
    outstanding.expire(now);
  }

  /** The monitor has surely answered a request that was sent after all its outstanding ones. */
  void confirmedAnswering(MonitorAddress monitor, long now) {
    outstanding.shorten(sent -> sent.monitor().equals(monitor), now + AFTER_ANSWERING);
  }

  /**
   * A reply came that no request was waiting for. It counts if only one monitor can have sent it.
   */
  void unexpectedReply(Cm4Reply reply) {
    if (reply instanceof Cm4Reply.DataReply data) {
      Predicate<SentRequest> fits = sent -> sent.replyLooksLike(data.sender(), data.command());
      if (outstanding.matching(fits).stream().map(SentRequest::monitor).distinct().count() == 1) {
        outstanding.removeOldest(fits);
      }
    }
  }

  /**
   * The sender of each outstanding reply that would look like this monitor's reply to a command.
   */
  List<MonitorAddress> possibleSenders(MonitorAddress monitor, Cm4Command command) {
    return outstanding
        .matching(sent -> sent.replyLooksLike(monitor.senderInReplies(), command))
        .stream()
        .map(SentRequest::monitor)
        .toList();
  }

  /** Whether an error reply that seems to be from this monitor could be a late one. */
  boolean errorMayBeLate(MonitorAddress monitor) {
    return outstanding.anyMatch(
        sent ->
            sent.state() != RequestState.DOUBTFUL
                && sent.monitor().senderInReplies() == monitor.senderInReplies());
  }

  /** Whether the monitor has missed a request, and has not answered since. */
  boolean silent(MonitorAddress monitor) {
    return outstanding.anyMatch(sent -> sent.unansweredBy(monitor));
  }

  boolean isOutstanding(MonitorAddress monitor, Cm4Command command) {
    return outstanding.anyMatch(sent -> sent.is(monitor, command));
  }

  /** The port note for the next holder. A request that is still open counts as outstanding. */
  byte[] toNote() {
    List<Entry<SentRequest>> all = new ArrayList<>(outstanding.entries());
    if (open != null) {
      all.add(open);
    }
    ByteBuffer note = ByteBuffer.allocate(NOTE_TAG.length + all.size() * NOTE_ENTRY).put(NOTE_TAG);
    for (Entry<SentRequest> entry : all) {
      SentRequest sent = entry.request();
      note.put((byte) sent.monitor().address())
          .put((byte) sent.monitor().version())
          .put((byte) sent.command().code())
          .put((byte) IN_NOTES.indexOf(sent.state()))
          .putLong(entry.deadline());
    }
    return note.array();
  }

  /** Adds the requests in a port note, unless another protocol left it. */
  void addNote(byte[] bytes) {
    if (!Arrays.equals(Arrays.copyOf(bytes, NOTE_TAG.length), NOTE_TAG)) {
      return;
    }
    ByteBuffer note = ByteBuffer.wrap(bytes).position(NOTE_TAG.length);
    while (note.remaining() >= NOTE_ENTRY) {
      MonitorAddress monitor = new MonitorAddress(Byte.toUnsignedInt(note.get()), note.get());
      int code = note.get();
      RequestState state = IN_NOTES.get(Math.floorMod(note.get(), IN_NOTES.size()));
      long deadline = note.getLong();
      Cm4Command.withCode(code)
          .ifPresent(
              command -> outstanding.add(new SentRequest(monitor, command, state), deadline));
    }
  }

  private void markUnanswered() {
    Entry<SentRequest> missed = open;
    open = null;
    if (missed != null) {
      SentRequest request = missed.request();
      if (request.command() == Cm4Command.NOP) {
        // An acknowledgement cannot be taken for a value, so one entry for each monitor is enough.
        outstanding.removeIf(sent -> sent.is(request.monitor(), Cm4Command.NOP));
      }
      outstanding.add(request, missed.deadline());
    }
  }
}
