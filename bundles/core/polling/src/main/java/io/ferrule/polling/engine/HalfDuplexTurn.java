package io.ferrule.polling.engine;

import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Lease;
import io.ferrule.api.port.Loop.Timer;
import io.ferrule.polling.Dialect;
import io.ferrule.polling.Exchange;
import io.ferrule.polling.Job;
import io.ferrule.polling.Line;
import io.ferrule.polling.Work;
import io.ferrule.polling.device.PollSettings;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One turn on a half-duplex line: waits for it to fall idle, runs one job, and gives it back. */
public final class HalfDuplexTurn<A> implements Line {
  private static final Logger LOG = LoggerFactory.getLogger(HalfDuplexTurn.class);

  /** USB adapters and device servers deliver a frame in pieces, up to this far apart. */
  private static final long BETWEEN_PIECES = Duration.ofMillis(100).toNanos();

  /** A reply that has begun gets this long, and this many characters, beyond its timeout. */
  private static final long REPLY_EXTENSION = Duration.ofMillis(600).toNanos();

  private static final int LONGEST_REPLY = 520;

  private enum TurnState {
    AWAITING_IDLE,
    LISTENING,
    OVER
  }

  private final Lease lease;
  private final Channel channel;
  private final Work<A> work;
  private final Dialect<A> dialect;
  private final Duration timeout;
  private TurnState state = TurnState.AWAITING_IDLE;
  private Timer timer = Timer.NONE;
  private @Nullable Job<A> job;
  private @Nullable Exchange exchange;
  private long listenUntil;
  private boolean timedOut;
  private boolean neverIdle;
  private int unreadable;

  public HalfDuplexTurn(
      Lease lease, Channel channel, Work<A> work, Dialect<A> dialect, Duration timeout) {
    this.lease = lease;
    this.channel = channel;
    this.work = work;
    this.dialect = dialect;
    this.timeout = timeout;
  }

  public void start() {
    afterGap(dialect.gap(channel), this::begin, this::giveUpUnsent);
  }

  public boolean over() {
    return state == TurnState.OVER;
  }

  public boolean uses(Channel other) {
    return !over() && channel.equals(other);
  }

  public void received() {
    Exchange current = exchange;
    if (state == TurnState.LISTENING && current != null) {
      step(current::received);
    }
  }

  /**
   * Ends the turn early. A reply may still be on its way, so the line stays quiet for the rest of
   * the timeout.
   */
  public void abandon(String why) {
    if (over()) {
      return;
    }
    if (job != null) {
      job.noReply(why);
    }
    long owed = state == TurnState.LISTENING ? Math.max(0, listenUntil - now()) : 0;
    end(PollSettings.longer(Duration.ofNanos(owed), quiet()));
  }

  @Override
  public Channel channel() {
    return channel;
  }

  @Override
  public long now() {
    return lease.now();
  }

  @Override
  public void send(byte[] frame) {
    send(frame, dialect.gap(channel), timeout);
  }

  @Override
  public void send(byte[] frame, Duration gap, Duration wait) {
    afterGap(
        gap,
        () -> {
          dropLeftovers();
          channel.send(frame);
          listenFrom(Math.max(now(), channel.idleAt()), wait);
        },
        this::expire);
  }

  @Override
  public void whenIdle(Runnable then) {
    afterGap(dialect.gap(channel), () -> step(then), this::expire);
  }

  @Override
  public void listen(Duration wait) {
    listenFrom(now(), wait);
  }

  @Override
  public void damaged(int count, String why) {
    if (unreadable == 0) {
      work.count("bad-frames");
    }
    unreadable += count;
    channel.drop(count, why);
  }

  @Override
  public String silence() {
    if (neverIdle) {
      return channel.label() + " never falls idle, so check for noise or a second master";
    }
    int bytes = unreadable + channel.available();
    String advice = channel.noReplyAdvice();
    return "no reply on "
        + channel.label()
        + (bytes == 0 ? "; nothing" : "; " + bytes + " unreadable bytes")
        + " came back, so check "
        + whatToCheck(bytes > 0)
        + (advice.isEmpty() ? "" : "; " + advice);
  }

  /** A network port with a baud rate has a serial line behind it. One without may have none. */
  private String whatToCheck(boolean unreadableBytes) {
    if (channel.medium() == Channel.Medium.SERIAL) {
      return unreadableBytes ? "baud rate and parity" : "power, wiring, address and baud rate";
    }
    if (channel.characterTime() > 0) {
      return unreadableBytes
          ? "the device server's baud rate and parity"
          : "power, wiring, address and the device server's baud rate";
    }
    return (unreadableBytes ? "the protocol" : "the unit or station address")
        + ", and the settings of any device server";
  }

  private void begin() {
    dropLeftovers();
    Job<A> next = work.next().orElse(null);
    if (next == null) {
      end(Duration.ZERO);
      return;
    }
    job = next;
    step(() -> exchange = dialect.begin(next, this));
  }

  private void giveUpUnsent() {
    Job<A> next = work.next().orElse(null);
    if (next instanceof Job.Write<A> write) {
      write.done(new WriteResult(Outcome.NOT_SENT, silence()));
    } else if (next != null) {
      next.noReply(silence());
    }
    end(Duration.ZERO);
  }

  private void afterGap(Duration gap, Runnable then, Runnable otherwise) {
    if (!over()) {
      state = TurnState.AWAITING_IDLE;
      long giveUpAt = Math.max(now(), channel.idleAt()) + gap.toNanos() + timeout.toNanos();
      awaitIdle(gap.toNanos(), giveUpAt, then, otherwise);
    }
  }

  private void awaitIdle(long gap, long giveUpAt, Runnable then, Runnable otherwise) {
    long idleAt = channel.idleAt() + gap;
    if (idleAt - now() <= 0) {
      whenConnected(then, () -> afterGap(Duration.ofNanos(gap), then, otherwise));
    } else if (now() - giveUpAt >= 0) {
      neverIdle = true;
      otherwise.run();
    } else {
      at(idleAt, () -> awaitIdle(gap, giveUpAt, then, otherwise));
    }
  }

  /** A device may hang up between two frames of one turn. The port then connects again. */
  private void whenConnected(Runnable then, Runnable askAgain) {
    timer.cancel();
    AtomicBoolean cancelled = new AtomicBoolean();
    timer = () -> cancelled.set(true);
    Runnable wake =
        () -> {
          if (!cancelled.get()) {
            askAgain.run();
          }
        };
    if (channel.readyToSend(() -> lease.execute(wake))) {
      then.run();
    }
  }

  private void listenFrom(long start, Duration wait) {
    if (!over()) {
      state = TurnState.LISTENING;
      listenUntil = start + wait.toNanos();
      at(listenUntil, this::waitEnded);
    }
  }

  private void waitEnded() {
    long nextPiece = channel.idleAt() + BETWEEN_PIECES + 2 * channel.characterTime();
    long limit = listenUntil + REPLY_EXTENSION + LONGEST_REPLY * channel.characterTime();
    if (channel.available() > 0 && nextPiece - now() > 0 && limit - now() > 0) {
      at(nextPiece, this::waitEnded);
    } else {
      work.count("timeouts");
      expire();
    }
  }

  private void expire() {
    timedOut = true;
    Exchange current = exchange;
    if (current != null) {
      step(current::timedOut);
    }
  }

  /** Runs the driver's code. A bug there costs one job, not the line. */
  private void step(Runnable call) {
    try {
      call.run();
    } catch (RuntimeException bug) {
      LOG.error("A driver failed on {}", channel.label(), bug);
      abandon("the driver failed: " + bug);
    }
    if (!over() && job != null && job.ended()) {
      end(quiet());
    }
  }

  private Duration quiet() {
    return timedOut ? dialect.quietAfterTimeout() : Duration.ZERO;
  }

  private void dropLeftovers() {
    if (channel.available() > 0) {
      dialect.leftovers(channel);
    }
    if (channel.available() > 0) {
      channel.drop(channel.available(), "no request was waiting for these bytes");
    }
  }

  private void at(long time, Runnable task) {
    timer.cancel();
    timer = lease.schedule(Duration.ofNanos(time - now()), task);
  }

  private void end(Duration quiet) {
    state = TurnState.OVER;
    timer.cancel();
    lease.endTurn(quiet);
  }
}
