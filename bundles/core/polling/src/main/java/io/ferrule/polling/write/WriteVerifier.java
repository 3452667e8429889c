package io.ferrule.polling.write;

import io.ferrule.api.event.Sample;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import io.ferrule.mapping.Parsers;
import io.ferrule.polling.Command;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Job;
import io.ferrule.polling.Verify;
import io.ferrule.polling.device.AbstractJob;
import io.ferrule.polling.device.DeviceContext;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Checks that verified points keep their written values, and writes them again if not. This is the
 * only case in which a write is repeated. Only a write that this run of the driver saw confirmed is
 * repeated, and only once for each read that differs from it.
 */
public final class WriteVerifier<A> {
  private static final Logger LOG = LoggerFactory.getLogger(WriteVerifier.class);
  private static final long FIRST_PAUSE = Duration.ofSeconds(1).toNanos();

  private final DeviceContext<A> device;
  private final Consumer<FieldPoint<A>> written;
  private final Runnable jobEnded;
  private final Map<String, ExpectedValue<A>> targets = new HashMap<>();
  private final Set<String> due = new LinkedHashSet<>();

  /** A confirmed write, what a read must give for it, and the least time until it repeats. */
  private record ExpectedValue<A>(Command<A> command, Value expected, long writtenAt, long pause) {}

  public WriteVerifier(
      DeviceContext<A> device, Consumer<FieldPoint<A>> written, Runnable jobEnded) {
    this.device = device;
    this.written = written;
    this.jobEnded = jobEnded;
  }

  /** A newer write ends the verification of the old one, whatever its own result. */
  public void sent(Command<A> command, boolean confirmed) {
    FieldPoint<A> point = command.point();
    targets.remove(point.name());
    targets.values().removeIf(target -> device.link().overlap(target.command().point(), point));
    due.retainAll(targets.keySet());
    if (confirmed && point.verify() != Verify.NO) {
      long pause = point.verify() == Verify.TOLERATE ? longestPause() : 0;
      device
          .link()
          .readsBackAs(command)
          .ifPresent(
              value ->
                  targets.put(point.name(), new ExpectedValue<>(command, value, now(), pause)));
    }
  }

  /** A request for another value also ends the verification, even if that write is never sent. */
  public void asked(Write write) {
    ExpectedValue<A> target = targets.get(write.point());
    if (target != null && !Objects.equals(target.command().value(), write.value())) {
      targets.remove(write.point());
      due.remove(write.point());
    }
  }

  /** Compares samples with the written values, and returns them as they are to be published. */
  public List<Sample> verify(List<Sample> samples) {
    return targets.isEmpty() ? samples : samples.stream().map(this::verify).toList();
  }

  public boolean wanted() {
    return !due.isEmpty();
  }

  /** Drops the repeats that are due, because the reads that caused them are out of date. */
  public void cancel() {
    due.clear();
  }

  /** What was written to one device is never written to another. */
  public void forgetDevice() {
    targets.clear();
    due.clear();
  }

  public Optional<Job<A>> next() {
    Optional<String> name = due.stream().findFirst();
    name.ifPresent(due::remove);
    return name.map(targets::get).map(RepeatWriteJob::new);
  }

  private Sample verify(Sample sample) {
    ExpectedValue<A> target = targets.get(sample.point());
    if (target == null
        || sample.quality() != Quality.GOOD
        || target.expected().equals(sample.value())) {
      return sample;
    }
    if (now() - target.writtenAt() >= target.pause()
        && !device.pointStates().tooSoon(target.command(), now())) {
      due.add(sample.point());
    }
    if (target.command().point().verify() == Verify.TOLERATE) {
      return sample;
    }
    String why = target.expected() + " was written, but the device holds " + sample.value();
    return new Sample(sample.point(), sample.value(), Quality.FAULT, why, sample.raw());
  }

  private long longestPause() {
    return device.settings().offlineInterval().toNanos();
  }

  private long now() {
    return device.link().loop().now();
  }

  private final class RepeatWriteJob extends AbstractJob implements Job.Write<A> {
    private final ExpectedValue<A> target;
    private final long askedAt = now();

    RepeatWriteJob(ExpectedValue<A> target) {
      super(jobEnded);
      this.target = target;
    }

    @Override
    public List<Command<A>> commands() {
      return List.of(target.command());
    }

    @Override
    public boolean expired() {
      return false;
    }

    @Override
    public void noReply(String why) {
      done(new WriteResult(Outcome.UNKNOWN, why));
    }

    @Override
    public void done(WriteResult result) {
      end(() -> recordResult(result));
    }

    private void recordResult(WriteResult result) {
      Command<A> command = target.command();
      String name = command.point().name();
      LOG.info(
          "{}/{}: wrote {} again, as its read-back differed: {}",
          device.name(),
          name,
          command.value(),
          (Parsers.word(result.outcome()) + " " + result.reason()).strip());
      long pause = Math.min(Math.max(FIRST_PAUSE, 2 * target.pause()), longestPause());
      targets.replace(name, new ExpectedValue<>(command, target.expected(), now(), pause));
      if (device.recordWrite(commands(), result, askedAt)) {
        device.onlineState().statistics().count("writes-repeated");
        written.accept(command.point());
      }
    }
  }
}
