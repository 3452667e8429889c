package io.ferrule.polling.read;

import io.ferrule.api.event.Bus;
import io.ferrule.api.event.Sample;
import io.ferrule.api.event.Samples;
import io.ferrule.api.port.Loop;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Job;
import io.ferrule.polling.SingleRead;
import io.ferrule.polling.device.AbstractJob;
import io.ferrule.polling.device.DeviceContext;
import io.ferrule.polling.device.OnlineState;
import io.ferrule.polling.read.ReadScheduler.ReadTask;
import io.ferrule.polling.write.WriteVerifier;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Hands out a device's reads and deals with how they end: samples, retries, splits and probes. */
public final class ReadDispatcher<A> {
  /** A link may ask for a new plan this often in a row, as when it halves its requests. */
  private static final int MOST_REPLANS = 12;

  private static final int MOST_TRIALS = 16;
  private static final Duration BUSY_PAUSE = Duration.ofMillis(100);

  private final DeviceContext<A> device;
  private final WriteVerifier<A> verifier;
  private final OnlineState onlineState;
  private final ReadScheduler<A> reads;
  private final Loop loop;
  private final Bus bus;
  private final Runnable jobEnded;

  /** The groups of the waiting trial reads, by their results. */
  private final Map<CompletableFuture<SingleRead>, List<FieldPoint<A>>> trials =
      new LinkedHashMap<>();

  /** The polled group that was answered last. */
  private List<FieldPoint<A>> lastAnswered = List.of();

  /** The polled group that got no reply, if no request has been answered since. */
  private List<FieldPoint<A>> lastUnanswered = List.of();

  private boolean controlReadAnswered;
  private boolean afterTrial;
  private boolean replanDue;
  private boolean restartDue;
  private int replans;
  private long pausedUntil;

  public ReadDispatcher(
      DeviceContext<A> device,
      ReadScheduler<A> reads,
      WriteVerifier<A> verifier,
      Runnable jobEnded) {
    this.verifier = verifier;
    this.device = device;
    this.onlineState = device.onlineState();
    this.reads = reads;
    this.loop = device.link().loop();
    this.bus = device.bus();
    this.jobEnded = jobEnded;
    this.pausedUntil = loop.now();
  }

  /** When a read is next due, if ever. */
  public OptionalLong dueAt() {
    if (paused()) {
      return OptionalLong.of(pausedUntil);
    }
    trials.keySet().removeIf(CompletableFuture::isDone);
    if (restartDue || !trials.isEmpty()) {
      return OptionalLong.of(loop.now());
    }
    OptionalLong poll = reads.nextPollAt();
    if (poll.isPresent() && onlineState.offline()) {
      poll = OptionalLong.of(onlineState.probeAt());
    }
    long now = loop.now();
    OptionalLong requested = reads.untilRequested(now);
    return requested.isPresent()
            && (poll.isEmpty() || requested.getAsLong() < poll.getAsLong() - now)
        ? OptionalLong.of(now + requested.getAsLong())
        : poll;
  }

  /** Takes effect between jobs, so that the one under way keeps its place. */
  public void replan() {
    replanDue = true;
    lastAnswered = List.of();
  }

  /** Restarts all scans, because the device is online again. */
  public void restart() {
    restartDue = true;
  }

  public void addTrial(List<FieldPoint<A>> group, CompletableFuture<SingleRead> result) {
    if (trials.size() < MOST_TRIALS) {
      trials.put(result, group);
    } else {
      result.complete(
          TrialReadJob.unsent("too many test reads are waiting; try again in a moment"));
    }
  }

  public void failTrials(String why) {
    trials.keySet().forEach(result -> result.complete(TrialReadJob.unsent(why)));
    trials.clear();
  }

  public Optional<Job<A>> next() {
    if (paused()) {
      return Optional.empty();
    }
    // A discovery is a long chain of trials, so they take turns with the other reads.
    Optional<Job<A>> job =
        afterTrial ? nextRead().or(this::nextTrial) : nextTrial().or(this::nextRead);
    afterTrial = job.filter(TrialReadJob.class::isInstance).isPresent();
    return job;
  }

  private Optional<Job<A>> nextTrial() {
    for (var trial : trials.entrySet()) {
      if (!trial.getKey().isDone()) {
        return Optional.of(
            new TrialReadJob<>(trial.getValue(), trial.getKey(), loop, this::pause, jobEnded));
      }
    }
    return Optional.empty();
  }

  private Optional<Job<A>> nextRead() {
    long now = loop.now();
    if (restartDue) {
      reads.restartPolls(now);
    }
    if (replanDue) {
      reads.replan();
    }
    restartDue = false;
    replanDue = false;
    if (needsControlRead()) {
      return Optional.of(new ReadJob(lastAnswered, Optional.empty()));
    }
    boolean probe = onlineState.offline() && now - onlineState.probeAt() >= 0;
    if (probe) {
      reads.makePollsDue(now);
    }
    return reads
        .next(now, probe || !onlineState.offline(), this::scanned)
        .map(task -> new ReadJob(task.pass().group(), Optional.of(task)));
  }

  /** A read-ahead of the next group, if that is sure to be read next once this job is answered. */
  public Optional<ReadAheadJob<A>> after(Job<A> job) {
    Job<A> leader = job instanceof ReadAheadJob<A> promoted ? promoted.read() : job;
    return leader instanceof ReadDispatcher<A>.ReadJob read
            && onlineState.answeredLastRequest()
            && trials.isEmpty()
            && !replanDue
            && !restartDue
        ? read.follow()
        : Optional.empty();
  }

  private boolean paused() {
    return loop.now() - pausedUntil < 0;
  }

  private void pause(Duration time) {
    pausedUntil = loop.now() + time.toNanos();
  }

  private void scanned(PollCycle<A> cycle) {
    cycle.scanned(loop.now(), onlineState.statistics());
    onlineState.publish();
  }

  /**
   * Some devices ignore a request that they do not support. So the last try before going offline is
   * a control read of a group that has worked, and one ignored group cannot take the device
   * offline.
   */
  private boolean needsControlRead() {
    return onlineState.lastTryBeforeOffline()
        && !lastUnanswered.isEmpty()
        && !lastAnswered.isEmpty()
        && !lastAnswered.equals(lastUnanswered);
  }

  private final class ReadJob extends AbstractJob implements Job.Read<A> {
    private final List<FieldPoint<A>> points;
    private final Optional<ReadTask<A>> task;
    private final long askedAt = loop.now();
    private @Nullable ReadAheadJob<A> readAhead;

    ReadJob(List<FieldPoint<A>> points, Optional<ReadTask<A>> task) {
      super(jobEnded);
      this.points = points;
      this.task = task;
    }

    @Override
    public List<FieldPoint<A>> points() {
      return points;
    }

    Optional<ReadAheadJob<A>> follow() {
      Optional<ReadAheadJob<A>> next =
          task.filter(current -> reads.continues(current, loop.now()))
              .flatMap(current -> current.pass().groupAfter())
              .map(group -> new ReadAheadJob<>(new ReadJob(group, task)));
      readAhead = next.orElse(null);
      return next;
    }

    @Override
    public void answered(List<Sample> samples) {
      endUnlessAbandoned(
          () -> {
            if (device.pointStates().accepted(points)) {
              task.ifPresent(current -> current.pass().replanAtEnd());
            }
            recordReply(samples);
            if (task.filter(ReadTask::polled).isPresent() && !replanDue) {
              lastAnswered = points;
            }
            advance();
            if (readAhead != null) {
              readAhead.promote();
            }
          });
    }

    @Override
    public void refused(String why) {
      endUnlessAbandoned(
          () -> {
            onlineState.statistics().count("refusals");
            if (points.size() > 1) {
              recordReply(List.of());
              task.ifPresent(current -> device.pointStates().splitBefore(current.pass().split()));
            } else {
              device.pointStates().refused(points.get(0));
              task.ifPresent(current -> current.pass().pointRefused());
              recordReply(faults(why));
              advance();
            }
          });
    }

    @Override
    public void failed(String why) {
      endUnlessAbandoned(
          () -> {
            onlineState.statistics().count("refusals");
            recordReply(faults(why));
            advance();
          });
    }

    @Override
    public void busy(String why) {
      if (!ended()
          && task.filter(it -> it.pass().fail() <= device.settings().retries()).isPresent()) {
        endUnlessAbandoned(
            () -> {
              onlineState.statistics().count("refusals");
              recordReply(List.of());
              pause(BUSY_PAUSE);
            });
      } else {
        failed(why);
      }
    }

    @Override
    public void postpone(Duration time) {
      endUnlessAbandoned(() -> pause(time));
    }

    @Override
    public void again() {
      if (replans >= MOST_REPLANS) {
        failed(
            "the device refused this read in every form that was tried; check the addresses in the table");
      } else {
        endUnlessAbandoned(
            () -> {
              int soFar = replans;
              recordReply(List.of());
              replans = soFar + 1;
              replan();
            });
      }
    }

    @Override
    public void noReply(String why) {
      endUnlessAbandoned(
          () -> {
            onlineState.unanswered(why, loop.now());
            task.ifPresent(current -> unanswered(current, why));
          });
    }

    private void unanswered(ReadTask<A> current, String why) {
      lastUnanswered = current.polled() ? points : List.of();
      if (!onlineState.offline() && current.pass().fail() <= device.settings().retries()) {
        return;
      }
      if (!current.polled()) {
        current.ended().accept(why);
        return;
      }
      if (controlReadAnswered && !onlineState.offline()) {
        publish(faults("the device answers other requests, but not this one"));
      }
      controlReadAnswered = false;
      advance();
    }

    private void recordReply(List<Sample> all) {
      List<Sample> samples = device.pointStates().settled(all, askedAt);
      controlReadAnswered = task.isEmpty();
      lastUnanswered = List.of();
      replans = 0;
      device.answered(askedAt);
      publish(samples);
      if (reads.wanted()) {
        reads.received(samples.stream().map(Sample::point).toList(), askedAt);
      }
    }

    private void publish(List<Sample> samples) {
      device.pointStates().sampled(samples);
      List<Sample> verified = verifier.verify(samples);
      device.pointHealth().sampled(verified, device.link(), loop.now());
      bus.send(new Samples(device.name(), askedAt, loop.now(), verified));
    }

    private List<Sample> faults(String why) {
      return points.stream().map(point -> Sample.fault(point.name(), why)).toList();
    }

    private void advance() {
      task.filter(current -> current.pass().advance()).ifPresent(this::passEnded);
    }

    /** A poll tries its joined groups in the next scan. A query needs them now. */
    private void passEnded(ReadTask<A> done) {
      boolean again = done.pass().rejoin(device.pointStates()::joinBefore);
      if (done.polled() || !again) {
        done.ended().accept("");
      }
    }

    private void endUnlessAbandoned(Runnable outcome) {
      end(device.abandoned().get() ? () -> {} : outcome);
    }
  }
}
