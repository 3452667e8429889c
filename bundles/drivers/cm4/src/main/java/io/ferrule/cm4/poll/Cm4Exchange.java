package io.ferrule.cm4.poll;

import io.ferrule.api.port.Channel;
import io.ferrule.cm4.packet.Cm4Command;
import io.ferrule.cm4.packet.Cm4ErrorCode;
import io.ferrule.cm4.packet.Cm4PacketCodec;
import io.ferrule.cm4.packet.Cm4Reply;
import io.ferrule.cm4.packet.Cm4Request;
import io.ferrule.cm4.packet.MonitorAddress;
import io.ferrule.cm4.packet.ReplyData;
import io.ferrule.polling.Exchange;
import io.ferrule.polling.Line;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Sends requests to one monitor during one turn on the line, and accepts only that monitor's
 * replies to them.
 *
 * <p>A version 1 reply does not name its monitor, and point status does not name its point. So
 * while n replies that would look the same are outstanding on the line, a request is repeated until
 * n + 1 replies are equal. At least one of those is the real one.
 */
final class Cm4Exchange implements Exchange {
  /** How a request ended. */
  sealed interface RequestResult {
    record Answered(ReplyData data) implements RequestResult {}

    /** The monitor answers, but gives no values. */
    record Failed(String why) implements RequestResult {}
  }

  /**
   * The request in progress.
   *
   * @param possibleSenders the sender of each outstanding reply that would look like this one's
   * @param probe it only tests whether the monitor answers, and its data is not used
   */
  private record ActiveRequest(
      Cm4Request request,
      List<MonitorAddress> possibleSenders,
      boolean probe,
      List<ReplyData> answers,
      Consumer<RequestResult> then) {}

  private final MonitorSettings monitor;
  private final MonitorAddress monitorAddress;
  private final LateReplyTracker tracker;
  private final Line line;
  private final Consumer<Cm4Reply> unexpectedReply;
  private final Consumer<String> noReply;
  private @Nullable ActiveRequest active;
  private @Nullable Cm4ErrorCode possiblyLateError;

  Cm4Exchange(
      MonitorSettings monitor,
      LateReplyTracker tracker,
      Line line,
      Consumer<Cm4Reply> unexpectedReply,
      Consumer<String> noReply) {
    this.monitor = monitor;
    this.monitorAddress = monitor.monitorAddress();
    this.tracker = tracker;
    this.line = line;
    this.unexpectedReply = unexpectedReply;
    this.noReply = noReply;
  }

  /** Takes the next whole reply from a channel, handing any noise before it to {@code damaged}. */
  static Optional<Cm4Reply> nextReply(Channel channel, Consumer<Integer> damaged) {
    Cm4PacketCodec.ScanResult scan = Cm4PacketCodec.scan(channel.copy(channel.available()));
    if (scan instanceof Cm4PacketCodec.ScanResult.Noise noise) {
      damaged.accept(noise.length());
      scan = Cm4PacketCodec.scan(channel.copy(channel.available()));
    }
    if (scan instanceof Cm4PacketCodec.ScanResult.Found found) {
      channel.take(found.length());
      return Optional.of(found.reply());
    }
    return Optional.empty();
  }

  /** Sends a request. A timeout ends the whole exchange, and {@code then} is not called. */
  void ask(Cm4Request request, Consumer<RequestResult> then) {
    tracker.update(line.now());
    if (tracker.silent(monitorAddress)) {
      send(
          new ActiveRequest(
              probeRequest(), List.of(), true, new ArrayList<>(), any -> ask(request, then)));
    } else {
      List<MonitorAddress> senders = tracker.possibleSenders(monitorAddress, request.command());
      send(new ActiveRequest(request, senders, false, new ArrayList<>(), then));
    }
  }

  @Override
  public void received() {
    ActiveRequest current = active;
    while (current != null) {
      Cm4Reply reply =
          nextReply(line.channel(), count -> line.damaged(count, "no reply with a good checksum"))
              .orElse(null);
      if (reply == null || accept(current, reply)) {
        return;
      }
      unexpectedReply.accept(reply);
    }
  }

  @Override
  public void timedOut() {
    ActiveRequest current = active;
    Cm4ErrorCode refusal = possiblyLateError;
    if (current != null && refusal != null) {
      tracker.possiblyRefused();
      refused(current, refusal);
    } else {
      tracker.update(line.now());
      noReply.accept(
          "%s; the monitor must be set to address %d and protocol version %d"
              .formatted(line.silence(), monitorAddress.address(), monitorAddress.version()));
    }
  }

  /**
   * The request that tests whether a silent monitor is back. Such a monitor is not asked for
   * values, since each outstanding reply would force repeated reads on its neighbours. The second
   * probe uses another command, in case the monitor ignores NOP.
   */
  private Cm4Request probeRequest() {
    boolean vary =
        tracker.isOutstanding(monitorAddress, Cm4Command.NOP)
            && !tracker.isOutstanding(monitorAddress, Cm4Command.SYSTEM);
    return Cm4Request.of(vary ? Cm4Command.SYSTEM : Cm4Command.NOP);
  }

  private void send(ActiveRequest next) {
    active = next;
    possiblyLateError = null;
    long until = line.now() + monitor.timeout().plus(monitor.lateLimit()).toNanos();
    tracker.sent(monitorAddress, next.request().command(), until);
    line.send(Cm4PacketCodec.encode(monitorAddress, next.request()));
  }

  private boolean accept(ActiveRequest current, Cm4Reply reply) {
    if (reply.sender() != monitorAddress.senderInReplies()) {
      return false;
    }
    if (reply instanceof Cm4Reply.DataReply answer) {
      boolean fits = answer.command() == current.request().command();
      if (fits) {
        tracker.answered();
        compareReplies(current, answer.data());
      }
      return fits;
    }
    Cm4ErrorCode refusal = ((Cm4Reply.ErrorReply) reply).why();
    if (!current.probe() && tracker.errorMayBeLate(monitorAddress)) {
      // It may be a late one, so wait for the real reply until the timeout.
      possiblyLateError = refusal;
      return false;
    }
    tracker.answered();
    refused(current, refusal);
    return true;
  }

  private void compareReplies(ActiveRequest current, ReplyData data) {
    current.answers().add(data);
    int needed = current.possibleSenders().size() + 1;
    boolean agreed = Collections.frequency(current.answers(), data) >= needed;
    if (!agreed && current.answers().size() < 2 * needed) {
      send(current);
      return;
    }
    // A monitor answers in order, so its own late replies have all come by this time.
    if (agreed || current.possibleSenders().stream().allMatch(monitorAddress::equals)) {
      if (!current.probe()) {
        tracker.confirmedAnswering(monitorAddress, line.now());
      }
      end(current, new RequestResult.Answered(data));
    } else {
      end(
          current,
          new RequestResult.Failed(
              "the replies differ, and one may be a late reply of another monitor on this line;"
                  + " protocol version 2 tells monitors apart"));
    }
  }

  private void refused(ActiveRequest current, Cm4ErrorCode refusal) {
    String why = "the monitor refused to give " + current.request() + ": " + refusal;
    if (refusal == Cm4ErrorCode.NAK) {
      noReply.accept(why);
    } else {
      end(current, new RequestResult.Failed(why));
    }
  }

  private void end(ActiveRequest current, RequestResult outcome) {
    active = null;
    current.then().accept(outcome);
  }
}
