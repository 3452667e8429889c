package io.ferrule.cm4;

import io.ferrule.api.port.Channel;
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
final class Conversation implements Exchange {
  /** How a question ended. */
  sealed interface Outcome {
    record Answered(Data data) implements Outcome {}

    /** The monitor is there, but gives no values. */
    record Failed(String why) implements Outcome {}
  }

  /**
   * The question that is out.
   *
   * @param rivals who owes a reply that would pass for its answer
   * @param knock any reply will do, and its data is not used
   */
  private record Question(
      Request request,
      List<Station> rivals,
      boolean knock,
      List<Data> answers,
      Consumer<Outcome> then) {}

  private final Monitor monitor;
  private final Station station;
  private final Debts debts;
  private final Line line;
  private final Consumer<Reply> stray;
  private final Consumer<String> noReply;
  private @Nullable Question question;
  private @Nullable Refusal doubtfulRefusal;

  Conversation(
      Monitor monitor, Debts debts, Line line, Consumer<Reply> stray, Consumer<String> noReply) {
    this.monitor = monitor;
    this.station = monitor.station();
    this.debts = debts;
    this.line = line;
    this.stray = stray;
    this.noReply = noReply;
  }

  /** Takes the next whole reply from a channel, handing any noise before it to {@code damaged}. */
  static Optional<Reply> nextReply(Channel channel, Consumer<Integer> damaged) {
    Packets.Scan scan = Packets.scan(channel.copy(channel.available()));
    if (scan instanceof Packets.Scan.Noise noise) {
      damaged.accept(noise.length());
      scan = Packets.scan(channel.copy(channel.available()));
    }
    if (scan instanceof Packets.Scan.Found found) {
      channel.take(found.length());
      return Optional.of(found.reply());
    }
    return Optional.empty();
  }

  /** Silence ends the whole conversation, so {@code then} does not hear of it. */
  void ask(Request request, Consumer<Outcome> then) {
    debts.update(line.now());
    if (debts.silent(station)) {
      send(new Question(knock(), List.of(), true, new ArrayList<>(), any -> ask(request, then)));
    } else {
      List<Station> rivals = debts.rivals(station, request.command());
      send(new Question(request, rivals, false, new ArrayList<>(), then));
    }
  }

  @Override
  public void received() {
    Question current = question;
    while (current != null) {
      Reply reply =
          nextReply(line.channel(), count -> line.damaged(count, "no reply with a good checksum"))
              .orElse(null);
      if (reply == null || takes(current, reply)) {
        return;
      }
      stray.accept(reply);
    }
  }

  @Override
  public void timedOut() {
    Question current = question;
    Refusal refusal = doubtfulRefusal;
    if (current != null && refusal != null) {
      debts.perhapsRefused();
      refused(current, refusal);
    } else {
      debts.update(line.now());
      noReply.accept(
          "%s; the monitor must be set to address %d and protocol version %d"
              .formatted(line.silence(), station.address(), station.version()));
    }
  }

  /**
   * A monitor that fell silent is not asked for values until it stirs, so that its debts do not
   * pile up and burden its neighbours. The second knock differs in case NOP is ignored.
   */
  private Request knock() {
    boolean vary = debts.owes(station, Command.NOP) && !debts.owes(station, Command.SYSTEM);
    return Request.of(vary ? Command.SYSTEM : Command.NOP);
  }

  private void send(Question next) {
    question = next;
    doubtfulRefusal = null;
    long until = line.now() + monitor.timeout().plus(monitor.lateLimit()).toNanos();
    debts.asked(station, next.request().command(), until);
    line.send(Packets.encode(station, next.request()));
  }

  private boolean takes(Question current, Reply reply) {
    if (reply.sender() != station.signature()) {
      return false;
    }
    if (reply instanceof Reply.Answer answer) {
      boolean fits = answer.command() == current.request().command();
      if (fits) {
        debts.answered();
        weigh(current, answer.data());
      }
      return fits;
    }
    Refusal refusal = ((Reply.Refused) reply).why();
    if (!current.knock() && debts.refusalInDoubt(station)) {
      // It may be a late one, so the real answer gets its full time.
      doubtfulRefusal = refusal;
      return false;
    }
    debts.answered();
    refused(current, refusal);
    return true;
  }

  private void weigh(Question current, Data data) {
    current.answers().add(data);
    int needed = current.rivals().size() + 1;
    boolean agreed = Collections.frequency(current.answers(), data) >= needed;
    if (!agreed && current.answers().size() < 2 * needed) {
      send(current);
      return;
    }
    // A monitor answers in order, so by now its own late replies are past.
    if (agreed || current.rivals().stream().allMatch(station::equals)) {
      if (!current.knock()) {
        debts.proven(station, line.now());
      }
      end(current, new Outcome.Answered(data));
    } else {
      end(
          current,
          new Outcome.Failed(
              "the replies differ, and one may be a late reply of another monitor on this line;"
                  + " protocol version 2 tells monitors apart"));
    }
  }

  private void refused(Question current, Refusal refusal) {
    String why = "the monitor refused to give " + current.request() + ": " + refusal;
    if (refusal == Refusal.NAK) {
      noReply.accept(why);
    } else {
      end(current, new Outcome.Failed(why));
    }
  }

  private void end(Question current, Outcome outcome) {
    question = null;
    current.then().accept(outcome);
  }
}
