package io.ferrule.polling;

import io.ferrule.api.event.Sample;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import io.ferrule.mapping.Parsers;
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
 * Holds a device to the writes of its verified points: the one case in which a write repeats. Only
 * a write that this run of the driver saw confirmed is repeated, and only once for each read that
 * differs from it.
 */
final class Verifier<A> {
  private static final Logger LOG = LoggerFactory.getLogger(Verifier.class);
  private static final long FIRST_PAUSE = Duration.ofSeconds(1).toNanos();

  private final Device<A> device;
  private final Consumer<FieldPoint<A>> written;
  private final Runnable jobEnded;
  private final Map<String, Target<A>> targets = new HashMap<>();
  private final Set<String> due = new LinkedHashSet<>();

  /** A confirmed write, what a read must give for it, and the least time until it repeats. */
  private record Target<A>(Command<A> command, Value expected, long writtenAt, long pause) {}

  Verifier(Device<A> device, Consumer<FieldPoint<A>> written, Runnable jobEnded) {
    this.device = device;
    this.written = written;
    this.jobEnded = jobEnded;
  }

  /** A newer write ends the old one's claim, whatever became of it. */
  void sent(Command<A> command, boolean confirmed) {
    FieldPoint<A> point = command.point();
    targets.remove(point.name());
    due.remove(point.name());
    if (confirmed && point.verify() != Verify.NO) {
      long pause = point.verify() == Verify.TOLERATE ? longestPause() : 0;
      device
          .link()
          .readsBackAs(command)
          .ifPresent(
              value -> targets.put(point.name(), new Target<>(command, value, now(), pause)));
    }
  }

  /** Asking for another value ends a claim too, though that write may never be sent. */
  void asked(Write write) {
    Target<A> target = targets.get(write.point());
    if (target != null && !Objects.equals(target.command().value(), write.value())) {
      targets.remove(write.point());
      due.remove(write.point());
    }
  }

  /** The samples as they are to be published. */
  List<Sample> judge(List<Sample> samples) {
    return targets.isEmpty() ? samples : samples.stream().map(this::judge).toList();
  }

  boolean wanted() {
    return !due.isEmpty();
  }

  /** The reads that called for a repeat are too old to act on. */
  void cancel() {
    due.clear();
  }

  Optional<Job<A>> next() {
    Optional<String> name = due.stream().findFirst();
    name.ifPresent(due::remove);
    return name.map(targets::get).map(Repeat::new);
  }

  private Sample judge(Sample sample) {
    Target<A> target = targets.get(sample.point());
    if (target == null
        || sample.quality() != Quality.GOOD
        || target.expected().equals(sample.value())) {
      return sample;
    }
    if (now() - target.writtenAt() >= target.pause()
        && !device.ledger().tooSoon(target.command(), now())) {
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

  private final class Repeat extends Ending implements Job.Write<A> {
    private final Target<A> target;
    private final long askedAt = now();

    Repeat(Target<A> target) {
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
      end(() -> book(result));
    }

    private void book(WriteResult result) {
      Command<A> command = target.command();
      String name = command.point().name();
      LOG.info(
          "{}/{}: wrote {} again, as its read-back differed: {}",
          device.name(),
          name,
          command.value(),
          (Parsers.word(result.outcome()) + " " + result.reason()).strip());
      long pause = Math.min(Math.max(FIRST_PAUSE, 2 * target.pause()), longestPause());
      targets.replace(name, new Target<>(command, target.expected(), now(), pause));
      if (device.wrote(commands(), result, askedAt)) {
        device.health().figures().count("writes-repeated");
        written.accept(command.point());
      }
    }
  }
}
