package io.ferrule.ppi;

import io.ferrule.api.port.Channel;
import io.ferrule.mapping.Parsers;
import io.ferrule.polling.Exchange;
import io.ferrule.polling.Line;
import io.ferrule.polling.Work;
import io.ferrule.s7.BadPdu;
import io.ferrule.s7.Frame;
import io.ferrule.s7.Frame.Telegram;
import io.ferrule.s7.Framing;
import io.ferrule.s7.Job;
import io.ferrule.s7.Reply;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The link layer of one turn on the line. Each operation is a request, its E5, polls, and the
 * reply.
 */
final class PpiExchange implements Exchange {
  /** How E5 is received when the RS-485 driver switches direction too slowly. */
  private static final int CLIPPED_ACK = 0xF9;

  /** More unreadable bytes than this may be a reply, whose data can hold an E5. */
  private static final int STRAY_BYTES = 2;

  /** A damaged answer is over once the line has been silent this long. */
  private static final Duration SETTLE = Duration.ofMillis(100);

  private enum LinkPhase {
    /** The request has been sent, and the PLC has not acknowledged it yet. */
    ASKED,
    /** Polling for the reply. */
    POLLING,
    /** The request was refused: polling to collect the old reply that blocks it. */
    CLEARING
  }

  private final Line line;
  private final PpiSettings ppiSettings;
  private final PduReferenceCounter references;
  private final SecondMasterDetector secondMasters;
  private final Work<S7Variable> work;
  private final Runnable answered;
  private @Nullable JobTransaction attempt;

  /** Runs {@code answered} whenever the PLC gives its final answer to an operation. */
  PpiExchange(
      Line line,
      PpiSettings ppiSettings,
      PduReferenceCounter references,
      SecondMasterDetector secondMasters,
      Work<S7Variable> work,
      Runnable answered) {
    this.line = line;
    this.ppiSettings = ppiSettings;
    this.references = references;
    this.secondMasters = secondMasters;
    this.work = work;
    this.answered = answered;
  }

  void start(S7Operation operation) {
    JobTransaction next = new JobTransaction(operation);
    attempt = next;
    next.ask();
  }

  @Override
  public void received() {
    if (attempt != null) {
      attempt.read(false);
    }
  }

  @Override
  public void timedOut() {
    if (attempt != null) {
      attempt.timedOut();
    }
  }

  private final class JobTransaction {
    private final S7Operation operation;
    private final Job job;
    private final Telegram request;
    private LinkPhase state = LinkPhase.ASKED;
    private boolean listening;
    private boolean maybeTaken;
    private boolean countBit;
    private boolean cleared;
    private boolean foundNothing;
    private boolean timing;
    private long deadline;
    private int unreadable;
    private int sent;

    JobTransaction(S7Operation operation) {
      this.operation = operation;
      this.job = operation.job(references.next());
      this.request = Telegram.request(ppiSettings.station(), ppiSettings.master(), job);
    }

    /** Only ever repeated after the PLC has said that it did not take the request. */
    void ask() {
      listening = false;
      state = LinkPhase.ASKED;
      line.whenIdle(
          () -> {
            if (!operation.wanted()) {
              operation.notTaken("its time ran out");
              return;
            }
            maybeTaken = true;
            countBit = false;
            send(request, ppiSettings.answerTimeout());
            if (!timing) {
              startTiming(Math.max(line.now(), line.channel().idleAt()));
            }
          });
    }

    /**
     * Handles the received frames. If the line is {@code silent}, an incomplete frame counts as
     * noise.
     */
    void read(boolean silent) {
      Channel channel = line.channel();
      while (listening) {
        Framing.Scan scan = Framing.scan(channel::peek, channel.available(), silent);
        if (scan instanceof Framing.Found found) {
          frame(found);
        } else if (scan instanceof Framing.Junk junk) {
          junk(junk);
        } else {
          return;
        }
      }
    }

    void timedOut() {
      if (!listening) {
        giveUp(line.silence()); // the line never fell idle
        return;
      }
      int sentBefore = sent;
      read(true);
      if (!listening || sent != sentBefore) {
        return;
      }
      if (state != LinkPhase.ASKED) {
        poll(line.silence()); // with the same count bit, so that a lost reply is sent again
      } else if (unreadable > 0 || job instanceof Job.Write) {
        // Perhaps only the E5 was lost. A second request would run twice; a poll tells.
        state = LinkPhase.POLLING;
        startTiming(line.now());
        poll(line.silence());
      } else {
        giveUp(line.silence());
      }
    }

    private void junk(Framing.Junk junk) {
      if (line.channel().peek(0) == CLIPPED_ACK && unreadable <= STRAY_BYTES) {
        line.channel().take(1);
        work.count("clipped-acks");
        acknowledged();
        return;
      }
      unreadable += junk.length();
      line.damaged(junk.length(), junk.why());
      if (unreadable > STRAY_BYTES && !overdue()) {
        line.listen(SETTLE);
      }
    }

    private void frame(Framing.Found found) {
      if (!(found.frame() instanceof Telegram) && unreadable > STRAY_BYTES) {
        junk(new Framing.Junk(1, "part of a damaged frame")); // these have no checksum
        return;
      }
      line.channel().take(found.length());
      if (found.frame() instanceof Frame.Ack) {
        acknowledged();
      } else if (found.frame() instanceof Telegram frame && forUs(frame)) {
        answer(frame);
      } else if (found.frame().equals(request) || found.frame().equals(pollFrame())) {
        work.count("echoes");
      } else {
        secondMasters.saw(found.frame(), line.now());
      }
    }

    private boolean forUs(Telegram frame) {
      return frame.to() == ppiSettings.master()
          && frame.from() == ppiSettings.station()
          && !frame.fromMaster();
    }

    private void acknowledged() {
      switch (state) {
        case ASKED -> {
          state = LinkPhase.POLLING;
          poll(notReady());
        }
        case POLLING -> pollNext();
        case CLEARING -> {
          foundNothing = true;
          askAgain();
        }
      }
    }

    private void answer(Telegram frame) {
      if (frame.refuses()) {
        refusal(frame);
      } else if (frame.pdu().length() == 0) {
        acknowledged(); // the long form of E5
      } else {
        reply(frame);
      }
    }

    private void refusal(Telegram frame) {
      if (state != LinkPhase.ASKED) {
        pollNext();
      } else if (frame.busy() || (frame.lacksService() && !foundNothing)) {
        maybeTaken = false;
        state = LinkPhase.CLEARING;
        poll(refusing());
      } else {
        listening = false;
        answered.run();
        operation.refused(
            "station " + ppiSettings.station() + " refuses the request; is it an S7-200?");
      }
    }

    private void reply(Telegram frame) {
      Reply reply;
      try {
        reply = Reply.parse(frame.pdu());
      } catch (BadPdu bad) {
        unexpectedReply("station " + ppiSettings.station() + " replies with " + bad.getMessage());
        return;
      }
      if (reply.answers(job)) {
        listening = false;
        answered.run();
        operation.replied(reply);
      } else {
        unexpectedReply(
            "station " + ppiSettings.station() + " gives a reply that does not fit the request");
      }
    }

    /** Handles a reply that does not belong to this job. */
    private void unexpectedReply(String why) {
      work.count("discarded-replies");
      if (state == LinkPhase.POLLING) {
        countBit = !countBit;
        poll(why);
      } else if (state == LinkPhase.CLEARING) {
        timing = cleared; // collecting the first old reply is not charged to this request
        cleared = true;
        askAgain();
      }
    }

    private void askAgain() {
      if (timing && overdue()) {
        giveUp(refusing());
      } else {
        ask();
      }
    }

    private void pollNext() {
      countBit = !countBit;
      poll(notReady());
    }

    private void poll(String whyIfOverdue) {
      if (overdue()) {
        giveUp(whyIfOverdue);
        return;
      }
      listening = false;
      line.whenIdle(
          () -> {
            long wait = Math.max(deadline - line.now(), SETTLE.toNanos());
            send(
                pollFrame(),
                Duration.ofNanos(Math.min(wait, ppiSettings.answerTimeout().toNanos())));
          });
    }

    private Telegram pollFrame() {
      return Telegram.poll(ppiSettings.station(), ppiSettings.master(), countBit);
    }

    private void send(Telegram frame, Duration wait) {
      unreadable = 0;
      sent++;
      listening = true;
      line.send(frame.encode(), Duration.ZERO, wait);
    }

    private void startTiming(long from) {
      timing = true;
      deadline = from + ppiSettings.timeout().toNanos();
    }

    private boolean overdue() {
      return line.now() - deadline >= 0;
    }

    private void giveUp(String why) {
      listening = false;
      if (maybeTaken) {
        operation.unanswered(why);
      } else {
        operation.notTaken(why);
      }
    }

    private String notReady() {
      return "station %s on %s had no reply ready within %s; if its scan is slow, raise timeout"
          .formatted(
              ppiSettings.station(), line.channel().label(), Parsers.print(ppiSettings.timeout()));
    }

    private String refusing() {
      return "station "
          + ppiSettings.station()
          + " refuses every request; look for a second master";
    }
  }
}
