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
 * Asks one monitor questions during one turn, and passes on only answers that are its own.
 *
 * <p>A version 1 reply names no monitor, and point status names no point. So while n replies that
 * would look the same are owed on the line, a question is asked until n + 1 answers are equal: one
 * of those must be the real one.
 */
final class Cm4Exchange implements Exchange {
  /** How a question ended. */
  sealed interface RequestResult {
    record Answered(ReplyData data) implements RequestResult {}

    /** The monitor is there, but gives no values. */
    record Failed(String why) implements RequestResult {}
  }

  /**
   * The question that is out.
   *
   * @param possibleSenders who owes a reply that would pass for its answer
   * @param probe any reply will do, and its data is not used
   */
  private record ActiveRequest(
      Cm4Request request,
      List<MonitorAddress> possibleSenders,
      boolean probe,
      List<ReplyData> answers,
      Consumer<RequestResult> then) {}

  private final MonitorSettings monitor;
  private final MonitorAddress station;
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
    this.station = monitor.station();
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

  /** Silence ends the whole conversation, so {@code then} does not hear of it. */
  void ask(Cm4Request request, Consumer<RequestResult> then) {
    tracker.update(line.now());
    if (tracker.silent(station)) {
      send(
          new ActiveRequest(
              probeRequest(), List.of(), true, new ArrayList<>(), any -> ask(request, then)));
    } else {
      List<MonitorAddress> rivals = tracker.possibleSenders(station, request.command());
      send(new ActiveRequest(request, rivals, false, new ArrayList<>(), then));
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
              .formatted(line.silence(), station.address(), station.version()));
    }
  }

  /**
   * A monitor that fell silent is not asked for values until it stirs, so that its debts do not
   * pile up and burden its neighbours. The second knock differs in case NOP is ignored.
   */
  private Cm4Request probeRequest() {
    boolean vary =
        tracker.isOutstanding(station, Cm4Command.NOP)
            && !tracker.isOutstanding(station, Cm4Command.SYSTEM);
    return Cm4Request.of(vary ? Cm4Command.SYSTEM : Cm4Command.NOP);
  }

  private void send(ActiveRequest next) {
    active = next;
    possiblyLateError = null;
    long until = line.now() + monitor.timeout().plus(monitor.lateLimit()).toNanos();
    tracker.sent(station, next.request().command(), until);
    line.send(Cm4PacketCodec.encode(station, next.request()));
  }

  private boolean accept(ActiveRequest current, Cm4Reply reply) {
    if (reply.sender() != station.senderInReplies()) {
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
    if (!current.probe() && tracker.errorMayBeLate(station)) {
      // It may be a late one, so the real answer gets its full time.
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
    // A monitor answers in order, so by now its own late replies are past.
    if (agreed || current.possibleSenders().stream().allMatch(station::equals)) {
      if (!current.probe()) {
        tracker.confirmedAnswering(station, line.now());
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
