package io.ferrule.testkit;

import io.ferrule.api.point.PendingWrite;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Points;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Reading;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The point database as a server sees it. The test sets readings, and ends writes and refreshes.
 */
public final class FakePoints implements Points {
  private static final Reading NEVER_READ = new Reading(null, Quality.WAITING, "never read", 0, "");

  private final Map<String, Reading> readings = new HashMap<>();
  private final Map<String, PointInfo> infos = new LinkedHashMap<>();
  private final Map<String, Map<Integer, Value>> slots = new HashMap<>();
  private final Set<String> due = new HashSet<>();
  private final Set<String> unread = new HashSet<>();
  private final List<AskedWrite> writes = new CopyOnWriteArrayList<>();
  private final List<AskedWrite> open = new CopyOnWriteArrayList<>();
  private final List<AskedRefresh> refreshes = new CopyOnWriteArrayList<>();
  private final Set<String> tolerated = new HashSet<>();
  private final Map<String, Boolean> confirmedWinners = new HashMap<>();
  private Map<String, Value> defaults = Map.of();
  private @Nullable WriteResult atOnce;

  public FakePoints set(String point, Value value) {
    return set(point, value, Quality.GOOD);
  }

  public FakePoints set(String point, @Nullable Value value, Quality quality) {
    String reason = quality == Quality.GOOD ? "" : "set by the test";
    unread.remove(point);
    readings.put(point, new Reading(value, quality, reason, 0, ""));
    return this;
  }

  public FakePoints declare(String device, PointInfo info) {
    infos.put(device + "/" + info.name(), info);
    return this;
  }

  /** Deletes a device's points. */
  public FakePoints delete(String device) {
    infos.keySet().removeIf(point -> point.startsWith(device + "/"));
    return this;
  }

  /** From now on every refresh that covers one of these points has to wait. */
  public FakePoints onDemand(String... points) {
    due.addAll(List.of(points));
    return this;
  }

  /** From now on writes end at once like this; with null they wait for the test. */
  public FakePoints answerWrites(@Nullable WriteResult result) {
    atOnce = result;
    return this;
  }

  public List<AskedWrite> writes() {
    return writes;
  }

  public List<AskedRefresh> refreshes() {
    return refreshes;
  }

  @Override
  public List<String> devices() {
    return infos.keySet().stream()
        .map(point -> point.substring(0, point.indexOf('/')))
        .distinct()
        .sorted()
        .toList();
  }

  @Override
  public List<PointInfo> pointsOf(String device) {
    return infos.entrySet().stream()
        .filter(entry -> entry.getKey().startsWith(device + "/"))
        .map(Map.Entry::getValue)
        .toList();
  }

  @Override
  public Optional<PointInfo> info(String point) {
    return Optional.ofNullable(infos.get(point));
  }

  @Override
  public String portOf(String device) {
    return "field";
  }

  @Override
  public boolean readsOnDemand(String point) {
    return due.contains(point);
  }

  /** True from a write until the test next sets the point. */
  @Override
  public boolean settling(String point) {
    return unread.contains(point);
  }

  @Override
  public List<Reading> read(List<String> points) {
    return points.stream().map(point -> readings.getOrDefault(point, NEVER_READ)).toList();
  }

  @Override
  public Optional<CompletionStage<List<Reading>>> refresh(List<String> points, Duration within) {
    if (points.stream().noneMatch(due::contains)) {
      return Optional.empty();
    }
    AskedRefresh refresh = new AskedRefresh(List.copyOf(points));
    refreshes.add(refresh);
    return Optional.of(refresh.done);
  }

  @Override
  public PendingWrite write(List<Write> values, String origin, Duration within) {
    AskedWrite write = new AskedWrite(new ArrayList<>(values), origin);
    Set<String> targets = values.stream().map(Write::point).collect(Collectors.toSet());
    for (AskedWrite earlier : open) {
      if (earlier.values.stream().map(Write::point).anyMatch(targets::contains)) {
        earlier.overtaken = true;
      }
    }
    open.removeIf(earlier -> earlier.overtaken);
    open.add(write);
    writes.add(write);
    values.forEach(value -> unread.add(value.point()));
    if (atOnce != null) {
      Outcome outcome = atOnce.outcome();
      write.accepted =
          !Set.of(Outcome.NOT_WRITABLE, Outcome.BAD_VALUE, Outcome.BUSY).contains(outcome);
      write.end(atOnce);
    }
    return write;
  }

  /** Fills the slot and records the command as a write, whether or not it wins. */
  @Override
  public PendingWrite command(
      String point, int priority, @Nullable Value value, String origin, Duration within) {
    slots.computeIfAbsent(point, name -> new HashMap<>()).compute(priority, (slot, old) -> value);
    return write(List.of(new Write(point, value)), origin, within);
  }

  @Override
  public Map<Integer, Value> priorities(String point) {
    return Map.copyOf(slots.getOrDefault(point, Map.of()));
  }

  @Override
  public Optional<Value> relinquishDefault(String point) {
    return Optional.ofNullable(defaults.get(point));
  }

  /** Keeps the defaults of the last call, whoever its owner is. */
  @Override
  public void setRelinquishDefaults(String owner, Map<String, Value> byPoint) {
    defaults = Map.copyOf(byPoint);
  }

  /** Until this is called, a winner counts as confirmed while a slot is filled. */
  public FakePoints confirmWinner(String point, boolean confirmed) {
    confirmedWinners.put(point, confirmed);
    return this;
  }

  @Override
  public boolean winnerConfirmed(String point) {
    return confirmedWinners.getOrDefault(point, Points.super.winnerConfirmed(point));
  }

  /** From now on this point may read back another value than was written. */
  public FakePoints tolerateReadBack(String point) {
    tolerated.add(point);
    return this;
  }

  @Override
  public boolean toleratesReadBack(String point) {
    return tolerated.contains(point);
  }

  /** A write that a server asked for. */
  public static final class AskedWrite implements PendingWrite {
    private final List<Write> values;
    private final String origin;
    private final CompletableFuture<WriteResult> done = new CompletableFuture<>();
    private volatile boolean accepted = true;
    private volatile boolean sent;
    private volatile boolean acknowledged;
    private volatile boolean overtaken;
    private volatile boolean deferred;

    private AskedWrite(List<Write> values, String origin) {
      this.values = values;
      this.origin = origin;
    }

    public List<Write> values() {
      return values;
    }

    public String origin() {
      return origin;
    }

    /** Marks the write as sent, so that it cannot be withdrawn. */
    public void markSent() {
      sent = true;
    }

    /** Marks the write as one that waits for its turn. */
    public void defer() {
      deferred = true;
    }

    @Override
    public boolean deferred() {
      return deferred;
    }

    public void end(WriteResult result) {
      done.complete(result);
    }

    @Override
    public boolean accepted() {
      return accepted;
    }

    @Override
    public CompletionStage<WriteResult> result() {
      return done;
    }

    @Override
    public void acknowledge() {
      acknowledged = true;
    }

    public boolean acknowledged() {
      return acknowledged;
    }

    @Override
    public boolean overtaken() {
      return overtaken;
    }

    @Override
    public boolean withdraw() {
      return !sent && done.complete(new WriteResult(Outcome.NOT_SENT, "withdrawn"));
    }
  }

  /** A refresh that a server waits for. */
  public final class AskedRefresh {
    private final List<String> points;
    private final CompletableFuture<List<Reading>> done = new CompletableFuture<>();

    private AskedRefresh(List<String> points) {
      this.points = points;
    }

    public List<String> points() {
      return points;
    }

    /** Ends it with the readings as they are now. */
    public void end() {
      done.complete(read(points));
    }
  }
}
