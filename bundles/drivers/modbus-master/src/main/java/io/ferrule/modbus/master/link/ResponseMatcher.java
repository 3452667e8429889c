package io.ferrule.modbus.master.link;

import io.ferrule.internal.reply.OutstandingReplies;
import io.ferrule.modbus.Frame;
import java.time.Duration;
import java.util.stream.IntStream;

/**
 * Matches the responses of one unit to its requests. In RTU and ASCII a response does not name its
 * request, so a late one could be taken for that of another read of the same length. A unit answers
 * in order: a response belongs to the oldest request that it fits, and older requests get none.
 */
public final class ResponseMatcher {
  private static final int MAX_OUTSTANDING = 256;

  private final OutstandingReplies<SentRequest> outstanding =
      new OutstandingReplies<>(MAX_OUTSTANDING);
  private long lastSentAt;

  /** A request, and until when an exception response may be meant for it. */
  private record SentRequest(PreparedRequest prepared, long exceptionDeadline) {}

  /** How a response from the unit relates to the request that was sent last. */
  public enum MatchResult {
    /** It answers that request, or an earlier one with the same bytes. */
    OURS,
    /** It may answer an earlier, different request. */
    LATE,
    /** It fits no outstanding request. */
    UNFIT
  }

  /** How many nanoseconds a read must wait until no late response can be taken for its own. */
  public long delayBefore(PreparedRequest read, long now) {
    long delay = 0;
    int firstUsable = firstUsable(read);
    for (int i = 0; i < size(); i++) {
      PreparedRequest earlier = prepared(i);
      if (earlier.hasSameResponseHeader(read) && (i < firstUsable || !earlier.sameAs(read))) {
        delay = Math.max(delay, entry(i).deadline() - now);
      }
    }
    return delay;
  }

  /** A request goes out, whose response may come at any time within {@code watchFor}. */
  public void sent(PreparedRequest request, long now, Duration watchFor) {
    outstanding.expire(now);
    lastSentAt = now;
    long deadline = now + watchFor.toNanos();
    outstanding.add(new SentRequest(request, deadline), deadline);
  }

  /** Matches a response, and forgets the request that it belongs to and all older ones. */
  public MatchResult match(Frame response) {
    int[] fitting = IntStream.range(0, size()).filter(i -> fits(i, response)).toArray();
    if (fitting.length == 0) {
      return MatchResult.UNFIT;
    }
    int oldest = fitting[0];
    PreparedRequest current = prepared(size() - 1);
    boolean ours =
        oldest >= firstUsable(current)
            && IntStream.of(fitting).allMatch(i -> prepared(i).sameAs(current));
    if (!ours && current.answeredBy(response.pdu())) {
      inheritDeadlines(oldest, response);
    }
    outstanding.removeThrough(oldest);
    return ours ? MatchResult.OURS : MatchResult.LATE;
  }

  /**
   * A damaged response has come. It is surely the last request's only if no other is outstanding.
   */
  public void damagedResponse() {
    if (size() == 1) {
      outstanding.removeThrough(0);
    }
  }

  /** For how many nanoseconds any response may still come. */
  public long timeLeft(long now) {
    return outstanding.timeLeft(now);
  }

  /** The index of the oldest request whose response may be used: none before a different write. */
  private int firstUsable(PreparedRequest request) {
    for (int i = size(); i > 0; i--) {
      PreparedRequest earlier = prepared(i - 1);
      if (earlier.writes() && !earlier.sameAs(request)) {
        return i;
      }
    }
    return 0;
  }

  private boolean fits(int index, Frame response) {
    SentRequest sent = entry(index).request();
    return sent.prepared().answeredBy(response.pdu())
        && (!response.refuses() || lastSentAt - sent.exceptionDeadline() < 0);
  }

  /**
   * A response that was matched to an older request may really be the newest request's. Then each
   * following response would count as late too, without end, so the newest request takes over the
   * older one's deadlines. A read keeps its own deadline for data, which could become a value.
   */
  private void inheritDeadlines(int older, Frame response) {
    int newest = size() - 1;
    boolean confirmation = !response.refuses() && prepared(newest).writes();
    outstanding.set(
        newest,
        new SentRequest(prepared(newest), entry(older).request().exceptionDeadline()),
        entry(confirmation ? older : newest).deadline());
  }

  private int size() {
    return outstanding.entries().size();
  }

  private OutstandingReplies.Entry<SentRequest> entry(int index) {
    return outstanding.entries().get(index);
  }

  private PreparedRequest prepared(int index) {
    return entry(index).request().prepared();
  }
}
