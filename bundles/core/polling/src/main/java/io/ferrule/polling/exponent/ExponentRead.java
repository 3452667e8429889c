package io.ferrule.polling.exponent;

import io.ferrule.api.event.Sample;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Value;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Job;
import io.ferrule.polling.Planner;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads one group with its exponents, in one request if that is possible. If not, it reads the
 * exponents before and after the values. They must agree with each other and with the reading
 * before, so that an exponent that changes at every request is noticed too.
 */
final class ExponentRead<A> {
  private static final int MOST_ROUNDS = 3;

  /** What the reads of one device have learned. Each set has at most one entry for each row. */
  static final class History {
    /** The points that the device gives only without their exponent in the request. */
    private final Set<String> separate = new HashSet<>();

    private final Map<String, Value> lastExponents = new HashMap<>();
  }

  private final Job.Read<A> job;
  private final Exponents<A> exponents;
  private final Planner<A> driver;
  private final History history;
  private final Runnable requestReady;
  private final List<FieldPoint<A>> outside;
  private @Nullable Job<A> request;
  private boolean refusedTogether;

  /** The last argument is run when a further request is ready to be taken. */
  ExponentRead(
      Job.Read<A> job,
      Exponents<A> exponents,
      Planner<A> driver,
      History history,
      Runnable requestReady) {
    this.job = job;
    this.exponents = exponents;
    this.driver = driver;
    this.history = history;
    this.requestReady = requestReady;
    this.outside = exponents.outside(job.points());
    if (outside.isEmpty()) {
      ask(job.points(), this::finish, job::refused);
    } else {
      together().ifPresentOrElse(all -> ask(all, this::finish, why -> separate()), () -> round(1));
    }
  }

  boolean ended() {
    return job.ended();
  }

  boolean hasRequest() {
    return request != null && !ended();
  }

  Optional<Job<A>> takeRequest() {
    Optional<Job<A>> next = Optional.ofNullable(request);
    request = null;
    return next;
  }

  void giveUp(String why) {
    job.noReply(why);
  }

  private Optional<List<FieldPoint<A>>> together() {
    return job.points().stream().anyMatch(point -> history.separate.contains(point.name()))
        ? Optional.empty()
        : exponents.oneRequest(driver, job.points());
  }

  private void separate() {
    refusedTogether = true;
    round(1);
  }

  private void round(int number) {
    readExponents(
        before ->
            ask(
                job.points(),
                values -> readExponents(after -> compare(number, before, values, after)),
                job::refused));
  }

  private void readExponents(Consumer<Map<String, Sample>> then) {
    readEach(new ArrayDeque<>(driver.planReads(outside)), new HashMap<>(), then);
  }

  private void readEach(
      Deque<List<FieldPoint<A>>> groups,
      Map<String, Sample> found,
      Consumer<Map<String, Sample>> then) {
    List<FieldPoint<A>> group = groups.poll();
    if (group == null) {
      then.accept(found);
      return;
    }
    ask(
        group,
        samples -> {
          found.putAll(samples);
          readEach(groups, found, then);
        },
        why -> {
          if (group.size() == 1) {
            found.put(group.get(0).name(), Sample.fault(group.get(0).name(), why));
          } else {
            group.forEach(point -> groups.add(List.of(point)));
          }
          readEach(groups, found, then);
        });
  }

  private void compare(
      int round,
      Map<String, Sample> before,
      Map<String, Sample> values,
      Map<String, Sample> after) {
    Map<String, Sample> samples = new LinkedHashMap<>(values);
    Set<String> unsteady = new HashSet<>();
    for (FieldPoint<A> exponent : outside) {
      String name = exponent.name();
      Sample first = sampleOf(name, before);
      Sample second = sampleOf(name, after);
      samples.put(name, first.quality() == Quality.GOOD ? second : first);
      Value last = history.lastExponents.remove(name);
      Value now = second.value();
      if (first.quality() == Quality.GOOD && second.quality() == Quality.GOOD && now != null) {
        boolean steady = now.equals(first.value()) && now.equals(last);
        if (!steady) {
          unsteady.add(name);
        }
        if (steady || round < MOST_ROUNDS) {
          history.lastExponents.put(name, now);
        }
      }
    }
    if (refusedTogether) {
      job.points().forEach(point -> history.separate.add(point.name()));
    }
    if (unsteady.isEmpty() || round == MOST_ROUNDS) {
      finish(samples, unsteady);
    } else {
      round(round + 1);
    }
  }

  private void finish(Map<String, Sample> samples) {
    finish(samples, Set.of());
  }

  private void finish(Map<String, Sample> samples, Set<String> unsteady) {
    List<Sample> result = new ArrayList<>();
    samples.values().stream()
        .filter(sample -> !exponents.byPoint().containsKey(sample.point()))
        .forEach(result::add);
    for (FieldPoint<A> point : job.points()) {
      FieldPoint<A> exponent = exponents.byPoint().get(point.name());
      if (exponent != null) {
        Sample power =
            unsteady.contains(exponent.name())
                ? Sample.fault(exponent.name(), "it keeps changing while the value is read")
                : sampleOf(exponent.name(), samples);
        result.add(Exponents.apply(sampleOf(point.name(), samples), power));
      }
    }
    job.answered(result);
  }

  private static Sample sampleOf(String name, Map<String, Sample> samples) {
    Sample sample = samples.get(name);
    return sample == null ? Sample.fault(name, "missing from the device's reply") : sample;
  }

  private void ask(
      List<FieldPoint<A>> points,
      Consumer<Map<String, Sample>> answered,
      Consumer<String> refused) {
    request = new PartialRead(points, answered, refused);
  }

  /** One request. Any ending but an answer or a refusal is the ending of the whole read. */
  private final class PartialRead implements Job.Read<A> {
    private final List<FieldPoint<A>> points;
    private final Consumer<Map<String, Sample>> onAnswer;
    private final Consumer<String> onRefusal;
    private boolean ended;

    PartialRead(
        List<FieldPoint<A>> points,
        Consumer<Map<String, Sample>> onAnswer,
        Consumer<String> onRefusal) {
      this.points = points;
      this.onAnswer = onAnswer;
      this.onRefusal = onRefusal;
    }

    @Override
    public List<FieldPoint<A>> points() {
      return points;
    }

    @Override
    public boolean ended() {
      return ended || job.ended();
    }

    @Override
    public void answered(List<Sample> samples) {
      Map<String, Sample> byName = new LinkedHashMap<>();
      samples.forEach(sample -> byName.put(sample.point(), sample));
      end(() -> onAnswer.accept(byName));
    }

    @Override
    public void refused(String why) {
      end(() -> onRefusal.accept(why));
    }

    @Override
    public void noReply(String why) {
      end(() -> job.noReply(why));
    }

    @Override
    public void failed(String why) {
      end(() -> job.failed(why));
    }

    @Override
    public void busy(String why) {
      end(() -> job.busy(why));
    }

    @Override
    public void postpone(Duration time) {
      end(() -> job.postpone(time));
    }

    @Override
    public void again() {
      end(job::again);
    }

    private void end(Runnable outcome) {
      if (!ended()) {
        ended = true;
        outcome.run();
        if (hasRequest()) {
          requestReady.run();
        }
      }
    }
  }
}
