package io.ferrule.modbus.master;

import static java.util.Objects.requireNonNull;

import io.ferrule.modbus.Direction;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import io.ferrule.polling.Exchange;
import io.ferrule.polling.Line;
import io.ferrule.polling.Work;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The requests of one turn on the line, and the hunt for the reply to each. */
final class Conversation implements Exchange {
  /** After a damaged reply, how long a sound one may still follow. */
  private static final Duration SETTLE = Duration.ofMillis(50);

  /** The specification allows so many nanoseconds between the characters of an ASCII frame. */
  private static final long ASCII_PAUSE = Duration.ofSeconds(1).toNanos();

  private final Line line;
  private final Options options;
  private final Framing framing;
  private final Segment segment;
  private final Work<Place> work;
  private @Nullable Step step;
  private @Nullable Sieve sieve;
  private int transaction;
  private long dueAt;
  private String trouble = "";
  private boolean doubted;

  /** An {@link EchoTest} got no reply, and no echo either. That is believed for one write. */
  private boolean testedClear;

  Conversation(Line line, Options options, Segment segment, Work<Place> work) {
    this.line = line;
    this.options = options;
    this.framing = options.framing(line.channel().medium());
    this.segment = segment;
    this.work = work;
  }

  /**
   * How long a read must wait for late replies. TCP framing numbers its requests, so it need not.
   */
  Duration restBefore(Query read) {
    return framing == Framing.TCP
        ? Duration.ZERO
        : Duration.ofNanos(Math.max(inheritedFor(), debts().restBefore(read, line.now())));
  }

  /** Whether a reply may still come to a request of the driver's previous version. */
  boolean inherits() {
    return framing != Framing.TCP && inheritedFor() > 0;
  }

  void ask(Step next) {
    if (next.query().repeatedByReply() && segment.adapter().takeClearTest(line.channel())) {
      testedClear = true;
    }
    if (mayBeConfirmedByEcho(next)) {
      begin(new EchoTest(next.query().readOfTarget(), next, () -> begin(next)));
    } else {
      begin(next);
    }
  }

  private void begin(Step next) {
    step = next;
    sieve = null;
    if (options.broadcastsIn(framing)) {
      next.unsent("unit " + Options.BROADCAST);
    } else {
      line.whenIdle(() -> send(next));
    }
  }

  @Override
  public void received() {
    sift(false);
    if (framing == Framing.ASCII && sieve != null && line.channel().available() > 0) {
      long untilDue = dueAt - line.now();
      long wait = Math.min(ASCII_PAUSE, untilDue + options.late().toNanos());
      if (wait > Math.max(0, untilDue)) {
        line.listen(Duration.ofNanos(wait));
      }
    }
  }

  @Override
  public void timedOut() {
    Step waiting = requireNonNull(step);
    Sieve listening = sieve;
    if (listening == null) {
      waiting.unsent(line.silence());
      return;
    }
    sift(true);
    if (!listening.equals(sieve)) {
      return;
    }
    if (waiting instanceof EchoTest) {
      testedClear = listening.showsNoEcho();
      if (testedClear && !waiting.wanted()) {
        segment.adapter().keepClearTest(line.channel());
      }
      waiting.unanswered(silence());
    } else if (doubted && waiting.insists()) {
      ask(waiting); // this ends, as each doubted reply settles an earlier request
    } else {
      waiting.unanswered(
          "unit " + options.unit() + ": " + (trouble.isEmpty() ? silence() : trouble));
      segment.unheard(line.channel(), line.now());
    }
  }

  private void send(Step next) {
    if (!next.wanted()) {
      next.unsent("its time ran out");
      return;
    }
    transaction = segment.nextTransaction();
    byte[] request = next.query().frame(framing, transaction, options.unit());
    sieve = new Sieve(line.channel(), framing, next.query(), request);
    trouble = "";
    doubted = false;
    long now = line.now();
    dueAt = now + request.length * line.channel().characterTime() + options.timeout().toNanos();
    if (framing == Framing.TCP) {
      segment.addressed(options.unit());
    } else {
      Duration patience = options.late().plusNanos(dueAt - now);
      debts().asked(next.query(), now, patience);
      if (inherits() && !next.query().writes()) {
        segment.prolongInherited(options.unit(), now + patience.toNanos());
      }
    }
    line.send(request);
  }

  private void sift(boolean ended) {
    Sieve current = sieve;
    while (current != null && current.equals(sieve)) {
      Sieve.Find find = current.next(echoes(), ended);
      if (find instanceof Sieve.Whole whole) {
        segment.heard();
        heard(whole.frame(), current);
      } else if (find instanceof Sieve.Junk junk) {
        drop(junk, ended);
      } else if (find instanceof Sieve.Echo) {
        cameBack();
      } else {
        return;
      }
    }
  }

  private void cameBack() {
    if (mayBeConfirmedByEcho(requireNonNull(step))) {
      trouble =
          "one copy of the request came back on %s, which may be the adapter's echo; check for noise"
              .formatted(line.channel().label());
    } else {
      segment.adapter().echoed(line.channel());
      work.count("echoes");
    }
  }

  private void drop(Sieve.Junk junk, boolean ended) {
    line.damaged(junk.length(), junk.reply() ? "bad checksum" : "not the start of a frame");
    if (junk.reply()) {
      debts().settleDamaged();
      trouble = "a damaged reply on " + line.channel().label() + "; check wiring and termination";
      if (!ended) {
        line.listen(SETTLE);
      }
    }
  }

  private void heard(Frame frame, Sieve from) {
    Step waiting = requireNonNull(step);
    switch (judge(frame, waiting.query())) {
      case OURS -> {
        sieve = null;
        segment.adapter().replied(line.channel(), from);
        if (frame.refuses()) {
          waiting.refused(Byte.toUnsignedInt(frame.pdu()[1]));
        } else {
          waiting.replied(frame.pdu());
        }
      }
      case LATE -> {
        doubted = framing != Framing.TCP;
        work.count("late-replies");
        trouble =
            "only a reply to an earlier request came on %s; raise timeout"
                .formatted(line.channel().label());
      }
      case UNFIT -> {
        work.count("unfit-replies");
        trouble =
            "a reply on %s does not fit the request: %s"
                .formatted(
                    line.channel().label(),
                    framing.describe(framing.encode(frame), Direction.REPLY));
      }
    }
  }

  private boolean mayBeConfirmedByEcho(Step asked) {
    return asked.query().repeatedByReply() && echoes() == Adapter.Echoes.UNKNOWN;
  }

  private Adapter.Echoes echoes() {
    Adapter.Echoes known = segment.adapter().on(line.channel(), framing);
    return known == Adapter.Echoes.UNKNOWN && testedClear ? Adapter.Echoes.NO : known;
  }

  private Debts.Verdict judge(Frame frame, Query query) {
    if (framing != Framing.TCP) {
      return frame.unit() == options.unit() ? debts().settle(frame.pdu()) : Debts.Verdict.UNFIT;
    }
    if (frame.transaction() != transaction) {
      return Debts.Verdict.LATE;
    }
    boolean fits = query.answeredBy(frame.pdu()) && !segment.areTwo(options.unit(), frame.unit());
    return fits ? Debts.Verdict.OURS : Debts.Verdict.UNFIT;
  }

  private String silence() {
    boolean guessed = options.stated().isEmpty() && framing == Framing.TCP;
    return line.silence() + (guessed ? "; a serial device server may need framing = rtu" : "");
  }

  private Debts debts() {
    return segment.debtsOf(options.unit(), framing, options.tuning().baud());
  }

  private long inheritedFor() {
    return segment.inheritedFor(options.unit(), line.now());
  }
}
