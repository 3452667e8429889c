package io.ferrule.polling;

import io.ferrule.api.config.ReadTrial;
import io.ferrule.api.event.Bus;
import io.ferrule.api.event.Sample;
import io.ferrule.api.event.Samples;
import io.ferrule.api.port.Loop;
import io.ferrule.polling.Reads.Errand;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Hands out a device's reads and deals with how they end: samples, retries, splits and probes. */
final class Reader<A> {
  /** A link may ask for a new plan this often in a row, as when it halves its requests. */
  private static final int MOST_REPLANS = 12;

  private static final int MOST_TRIALS = 16;
  private static final Duration WHILE_BUSY = Duration.ofMillis(100);

  private final Device<A> device;
  private final Verifier<A> verifier;
  private final Health health;
  private final Reads<A> reads;
  private final Loop loop;
  private final Bus bus;
  private final Runnable jobEnded;

  /** The groups to try, by who waits for them. */
  private final Map<CompletableFuture<ReadTrial>, List<FieldPoint<A>>> trials =
      new LinkedHashMap<>();

  /** The polled group that was answered last. */
  private List<FieldPoint<A>> witness = List.of();

  /** The polled group that was not, if that is the latest news. */
  private List<FieldPoint<A>> suspect = List.of();

  private boolean vouchedFor;
  private boolean replanDue;
  private boolean restartDue;
  private int replans;
  private long restUntil;

  Reader(Device<A> device, Reads<A> reads, Verifier<A> verifier, Runnable jobEnded) {
    this.verifier = verifier;
    this.device = device;
    this.health = device.health();
    this.reads = reads;
    this.loop = device.link().loop();
    this.bus = device.bus();
    this.jobEnded = jobEnded;
    this.restUntil = loop.now();
  }

  /** When a read is next due, if ever. */
  OptionalLong dueAt() {
    if (resting()) {
      return OptionalLong.of(restUntil);
    }
    trials.keySet().removeIf(CompletableFuture::isDone);
    if (reads.wanted() || restartDue || !trials.isEmpty()) {
      return OptionalLong.of(loop.now());
    }
    OptionalLong poll = reads.nextPollAt();
    return poll.isPresent() && health.offline() ? OptionalLong.of(health.probeAt()) : poll;
  }

  /** Takes effect between jobs, so that the one under way keeps its place. */
  void replan() {
    replanDue = true;
    witness = List.of();
  }

  /** The device is back. */
  void restart() {
    restartDue = true;
  }

  void addTrial(List<FieldPoint<A>> group, CompletableFuture<ReadTrial> result) {
    if (trials.size() < MOST_TRIALS) {
      trials.put(result, group);
    } else {
      result.complete(Trial.unsent("too many reads are being tried"));
    }
  }

  void failTrials(String why) {
    trials.keySet().forEach(result -> result.complete(Trial.unsent(why)));
    trials.clear();
  }

  Optional<Job<A>> next() {
    if (resting()) {
      return Optional.empty();
    }
    for (var trial : trials.entrySet()) {
      if (!trial.getKey().isDone()) {
        return Optional.of(
            new Trial<>(trial.getValue(), trial.getKey(), loop, this::rest, jobEnded));
      }
    }
    long now = loop.now();
    if (restartDue) {
      reads.restartPolls(now);
    }
    if (replanDue) {
      reads.replan();
    }
    restartDue = false;
    replanDue = false;
    if (needsWitness()) {
      return Optional.of(new ReadJob(witness, Optional.empty()));
    }
    boolean probe = health.offline() && now - health.probeAt() >= 0;
    if (probe) {
      reads.makePollsDue(now);
    }
    return reads
        .next(now, probe || !health.offline(), this::scanned)
        .map(errand -> new ReadJob(errand.pass().group(), Optional.of(errand)));
  }

  /** The next group of this job's pass, if that is sure to be read next once it is answered. */
  Optional<Follower<A>> after(Job<A> job) {
    Job<A> leader = job instanceof Follower<A> promoted ? promoted.read() : job;
    return leader instanceof Reader<A>.ReadJob read
            && health.steady()
            && trials.isEmpty()
            && !replanDue
            && !restartDue
        ? read.follow()
        : Optional.empty();
  }

  private boolean resting() {
    return loop.now() - restUntil < 0;
  }

  private void rest(Duration time) {
    restUntil = loop.now() + time.toNanos();
  }

  private void scanned(Cycle<A> cycle) {
    cycle.scanned(loop.now(), health.figures());
    health.publish();
  }

  /**
   * Some devices ignore a request that they dislike. So the last try before going offline asks for
   * something that has worked, and one such group cannot take the whole device down.
   */
  private boolean needsWitness() {
    return health.lastChance()
        && !suspect.isEmpty()
        && !witness.isEmpty()
        && !witness.equals(suspect);
  }

  private final class ReadJob extends Ending implements Job.Read<A> {
    private final List<FieldPoint<A>> points;
    private final Optional<Errand<A>> errand;
    private final long askedAt = loop.now();
    private @Nullable Follower<A> follower;

    ReadJob(List<FieldPoint<A>> points, Optional<Errand<A>> errand) {
      super(jobEnded);
      this.points = points;
      this.errand = errand;
    }

    @Override
    public List<FieldPoint<A>> points() {
      return points;
    }

    Optional<Follower<A>> follow() {
      Optional<Follower<A>> next =
          errand
              .filter(current -> reads.goesOn(current, loop.now()))
              .flatMap(current -> current.pass().groupAfter())
              .map(group -> new Follower<>(new ReadJob(group, errand)));
      follower = next.orElse(null);
      return next;
    }

    @Override
    public void answered(List<Sample> samples) {
      settle(
          () -> {
            if (device.ledger().accepted(points)) {
              errand.ifPresent(current -> current.pass().replanWhenThrough());
            }
            heard(samples);
            if (errand.filter(Errand::polled).isPresent() && !replanDue) {
              witness = points;
            }
            advance();
            if (follower != null) {
              follower.lead();
            }
          });
    }

    @Override
    public void refused(String why) {
      settle(
          () -> {
            health.figures().count("refusals");
            if (points.size() > 1) {
              heard(List.of());
              errand.ifPresent(current -> device.ledger().cutBefore(current.pass().split()));
            } else {
              device.ledger().refused(points.get(0));
              heard(faults(why));
              advance();
            }
          });
    }

    @Override
    public void failed(String why) {
      settle(
          () -> {
            health.figures().count("refusals");
            heard(faults(why));
            advance();
          });
    }

    @Override
    public void busy(String why) {
      if (!ended()
          && errand.filter(it -> it.pass().fail() <= device.settings().retries()).isPresent()) {
        settle(
            () -> {
              health.figures().count("refusals");
              heard(List.of());
              rest(WHILE_BUSY);
            });
      } else {
        failed(why);
      }
    }

    @Override
    public void postpone(Duration time) {
      settle(() -> rest(time));
    }

    @Override
    public void again() {
      if (replans >= MOST_REPLANS) {
        failed("the device accepts no form of this request");
      } else {
        settle(
            () -> {
              int soFar = replans;
              heard(List.of());
              replans = soFar + 1;
              replan();
            });
      }
    }

    @Override
    public void noReply(String why) {
      settle(
          () -> {
            health.unanswered(why, loop.now());
            errand.ifPresent(current -> unanswered(current, why));
          });
    }

    private void unanswered(Errand<A> current, String why) {
      suspect = current.polled() ? points : List.of();
      if (!health.offline() && current.pass().fail() <= device.settings().retries()) {
        return;
      }
      if (!current.polled()) {
        current.ended().accept(why);
        return;
      }
      if (vouchedFor && !health.offline()) {
        publish(faults("the device answers other requests, but not this one"));
      }
      vouchedFor = false;
      advance();
    }

    private void heard(List<Sample> samples) {
      vouchedFor = errand.isEmpty();
      suspect = List.of();
      replans = 0;
      device.answered(askedAt);
      publish(samples);
      if (reads.wanted()) {
        reads.brought(samples.stream().map(Sample::point).toList(), askedAt);
      }
    }

    private void publish(List<Sample> samples) {
      device.ledger().sampled(samples);
      bus.send(new Samples(device.name(), askedAt, loop.now(), verifier.judge(samples)));
    }

    private List<Sample> faults(String why) {
      return points.stream().map(point -> Sample.fault(point.name(), why)).toList();
    }

    private void advance() {
      errand.filter(current -> current.pass().advance()).ifPresent(done -> done.ended().accept(""));
    }

    private void settle(Runnable outcome) {
      end(device.left().get() ? () -> {} : outcome);
    }
  }
}
