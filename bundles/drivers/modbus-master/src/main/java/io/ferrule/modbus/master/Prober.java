package io.ferrule.modbus.master;

import static java.util.Objects.requireNonNull;

import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Channel.Medium;
import io.ferrule.api.port.Lease;
import io.ferrule.api.port.Loop.Timer;
import io.ferrule.api.port.Receiver;
import io.ferrule.modbus.ExceptionCode;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.Octets;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Asks one unit at a time for one address, in turns with whoever else uses the line. */
final class Prober implements Receiver {
  /** Covers an adapter's delay between the pieces of a reply. */
  private static final Duration BETWEEN_PIECES = Duration.ofMillis(50);

  private static final Duration LATE = Duration.ofSeconds(3);

  private final Lease lease;
  private final Segment segment;
  private final ScanPlan plan;
  private final CompletableFuture<Medium> medium = new CompletableFuture<>();
  private @Nullable Probe probe;

  /**
   * What came back.
   *
   * @param answer the unit's reply in words; empty if it gave none
   * @param noise unreadable bytes came
   */
  record Finding(String answer, boolean noise) {}

  Prober(Lease lease, Segment segment, ScanPlan plan) {
    this.lease = lease;
    this.segment = segment;
    this.plan = plan;
  }

  /** Completes once the port is open. */
  CompletableFuture<Medium> medium() {
    return medium;
  }

  /** Called on any thread, once the last probe has ended. It waits while the port is closed. */
  CompletableFuture<Finding> ask(ScanPlan.Setting setting, int unit) {
    Probe next = new Probe(setting, unit);
    lease.execute(
        () -> {
          probe = next;
          lease.requestTurn(false);
        });
    return next.result;
  }

  @Override
  public void opened(Channel channel) {
    medium.complete(channel.medium());
  }

  @Override
  public void turn(Channel channel) {
    requireNonNull(probe).begin(channel);
  }

  @Override
  public void received(Channel channel) {
    requireNonNull(probe).sift(channel, false);
  }

  @Override
  public void closed(Channel channel, String why) {
    if (probe != null && channel.equals(probe.asking)) {
      probe.end(""); // some TCP devices hang up on a unit that is not theirs
    }
  }

  @Override
  public String describe(boolean sent, byte[] frame) {
    return Master.words(sent, frame);
  }

  private final class Probe {
    private final ScanPlan.Setting setting;
    private final int unit;
    private final Query query = plan.query();
    private final CompletableFuture<Finding> result = new CompletableFuture<>();
    private @Nullable Channel asking;
    private @Nullable Sieve sieve;
    private Timer timer = Timer.NONE;
    private int transaction;
    private boolean noise;

    Probe(ScanPlan.Setting setting, int unit) {
      this.setting = setting;
      this.unit = unit;
    }

    void begin(Channel channel) {
      asking = channel;
      setting.tuning().apply(lease);
      timer = afterIdle(channel, Tuning.gap(channel.characterTime()), () -> send(channel));
    }

    private void send(Channel channel) {
      if (channel.available() > 0) {
        channel.drop(channel.available(), "no request was waiting for these bytes");
      }
      transaction = segment.nextTransaction();
      byte[] request = query.frame(setting.framing(), transaction, unit);
      if (setting.framing() != Framing.TCP) {
        // The unit may be polled too, and its late reply to this must not pass for a point.
        debts().asked(query, lease.now(), plan.timeout().plus(LATE));
      }
      sieve = new Sieve(channel, setting.framing(), query, request);
      channel.send(request);
      timer = afterIdle(channel, plan.timeout(), () -> timedOut(channel));
    }

    private void timedOut(Channel channel) {
      long reply = channel.characterTime() * query.replyLength(setting.framing());
      Duration rest = channel.available() > 0 ? BETWEEN_PIECES.plusNanos(reply) : Duration.ZERO;
      timer =
          lease.schedule(
              rest,
              () -> {
                sift(channel, true);
                noise |= channel.available() > 0;
                end("");
              });
    }

    void sift(Channel channel, boolean ended) {
      while (sieve != null) {
        Sieve.Find find = sieve.next(segment.adapter().on(channel, setting.framing()), ended);
        if (find instanceof Sieve.Whole whole) {
          heard(whole.frame());
        } else if (find instanceof Sieve.Junk junk) {
          noise = true;
          channel.drop(junk.length(), "not a frame");
        } else if (find instanceof Sieve.More) {
          return;
        }
      }
    }

    private void heard(Frame frame) {
      boolean ours =
          setting.framing() == Framing.TCP
              ? frame.transaction() == transaction && query.answeredBy(frame.pdu())
              : frame.unit() == unit && debts().settle(frame.pdu()) == Debts.Verdict.OURS;
      if (ours) {
        end(frame.refuses() ? refusal(Byte.toUnsignedInt(frame.pdu()[1])) : value(frame.pdu()));
      }
    }

    /** A refusal shows a device as well as a value does, unless it is a gateway's. */
    private String refusal(int code) {
      Refusals kind = Refusals.of(code);
      return kind == Refusals.NO_PATH || kind == Refusals.NO_ANSWER
          ? ""
          : plan.address().print(0) + " gives " + ExceptionCode.describe(code);
    }

    private String value(byte[] reply) {
      Octets in = Octets.of(reply);
      int value = plan.address().area().bits() ? in.at(Query.DATA_AT) & 1 : in.word(Query.DATA_AT);
      return plan.address().print(0) + " = " + value;
    }

    private Debts debts() {
      return segment.debtsOfWhoeverHears(unit, setting.framing(), setting.tuning().baud());
    }

    private Timer afterIdle(Channel channel, Duration time, Runnable task) {
      return lease.schedule(time.plusNanos(Math.max(0, channel.idleAt() - lease.now())), task);
    }

    void end(String answer) {
      if (asking != null) {
        asking = null;
        sieve = null;
        timer.cancel();
        lease.endTurn(Duration.ZERO);
        result.complete(new Finding(answer, noise));
      }
    }
  }
}
