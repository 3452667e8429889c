package io.ferrule.points.database;

import io.ferrule.api.event.Bus;
import io.ferrule.api.event.Changes;
import io.ferrule.api.event.Declaration;
import io.ferrule.api.event.DeviceStatus;
import io.ferrule.api.event.DisabledDevices;
import io.ferrule.api.event.Message;
import io.ferrule.api.event.RefreshDone;
import io.ferrule.api.event.Roster;
import io.ferrule.api.event.Samples;
import io.ferrule.api.event.WriteDone;
import io.ferrule.api.event.WriteGate;
import io.ferrule.api.event.WriteRules;
import io.ferrule.api.point.PendingWrite;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Points;
import io.ferrule.api.point.Reading;
import io.ferrule.api.point.Selection;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.points.state.DeviceState;
import io.ferrule.points.state.PendingChanges;
import io.ferrule.points.state.PointDirectory;
import io.ferrule.points.state.PointState;
import io.ferrule.points.state.ReadingCache;
import io.ferrule.points.state.RelinquishDefaults;
import io.ferrule.points.store.SlotStore;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;
import java.util.function.LongSupplier;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The point database. One lock guards all its parts, and is never held while a message is sent, a
 * future completed or a line logged. It has no thread: its owner calls {@link #tick} and {@link
 * #publishChanges}.
 */
public final class PointDatabase implements Points, WriteGate, AutoCloseable {
  static final String STOPPED = "the point database was stopped";
  private static final long SWEEP = Duration.ofSeconds(1).toNanos();
  private static final Duration LONGEST_WAIT = Duration.ofDays(7);

  /** The database's calls to its owner. They come on any thread, and never under the lock. */
  public interface Callbacks {
    /** A new deadline is earlier than the time that {@link #tick} last returned. */
    void tickSooner();

    /** There are changes for {@link #publishChanges} to send. */
    void changesPending();

    void logWrite(String line);

    /** Where a port leads. Unlike the others, it is called under the lock. */
    default Optional<String> endpointOf(String port) {
      return Optional.empty();
    }
  }

  private final Object lock = new Object();
  private final LongSupplier clock;
  private final Callbacks owner;
  private final PendingChanges pendingChanges = new PendingChanges();
  private final PointDirectory directory;
  private final MessageOutbox outbox;
  private final WriteLog log;
  private final RefreshQueue refreshes;
  private final WriteQueue writes;
  private final SlotStore store;
  private final RelinquishDefaults defaults = new RelinquishDefaults();
  private final DeviceUpdates updates;
  private final List<Bus.Subscription> subscriptions;

  private final AcknowledgedWrites acknowledged;
  private long sweepAt;
  private long tickAt;

  /** Incremented by everything that can change a reading, or the need to refresh one. */
  private long revision;

  /** A database whose priority slots end with it. */
  public PointDatabase(Bus bus, LongSupplier clock, Callbacks owner) {
    this(bus, clock, owner, new SlotStore());
  }

  public PointDatabase(Bus bus, LongSupplier clock, Callbacks owner, SlotStore store) {
    this.store = store;
    this.clock = clock;
    this.owner = owner;
    directory = new PointDirectory(pendingChanges, owner::endpointOf);
    outbox = new MessageOutbox(bus);
    log = new WriteLog(line -> outbox.later(() -> owner.logWrite(line)));
    // Fewer than one id is used each nanosecond, so all ids of an earlier database are lower.
    LongSupplier ids = new AtomicLong(System.nanoTime())::incrementAndGet;
    refreshes = new RefreshQueue(directory, outbox, ids);
    writes = new WriteQueue(directory, refreshes, outbox, log, ids, store, defaults);
    updates = new DeviceUpdates(directory, pendingChanges, writes, refreshes, store, outbox);
    acknowledged = new AcknowledgedWrites(writes.turns());
    sweepAt = clock.getAsLong() + SWEEP;
    tickAt = sweepAt;
    subscriptions =
        List.of(
            on(bus, WriteRules.class, (rules, now) -> directory.expect(rules)),
            on(bus, Declaration.class, updates::declare),
            on(bus, Roster.class, updates::keepOnly),
            on(bus, DisabledDevices.class, updates::disable),
            on(bus, Samples.class, updates::sample),
            on(bus, DeviceStatus.class, updates::status),
            on(bus, WriteDone.class, writes::done),
            on(bus, RefreshDone.class, refreshes::done));
  }

  @Override
  public List<String> devices() {
    synchronized (lock) {
      return directory.names();
    }
  }

  @Override
  public List<PointInfo> pointsOf(String device) {
    synchronized (lock) {
      DeviceState found = directory.device(device);
      return found == null ? List.of() : found.infos();
    }
  }

  @Override
  public Optional<PointInfo> info(String point) {
    synchronized (lock) {
      return directory.info(point);
    }
  }

  @Override
  public String portOf(String device) {
    synchronized (lock) {
      DeviceState found = directory.device(device);
      return found == null ? "" : found.port();
    }
  }

  @Override
  public boolean readsOnDemand(String point) {
    synchronized (lock) {
      PointState state = directory.point(point);
      return state != null && state.onDemand();
    }
  }

  @Override
  public boolean settling(String point) {
    synchronized (lock) {
      PointState state = directory.point(point);
      return state != null && state.device().settling(state);
    }
  }

  @Override
  public List<Reading> read(List<String> points) {
    synchronized (lock) {
      return directory.read(points, clock.getAsLong());
    }
  }

  @Override
  public Optional<CompletionStage<List<Reading>>> refresh(List<String> points, Duration within) {
    return decide(
        now -> {
          List<WriteJob> earlier = acknowledged.current();
          DuePoints due =
              DuePoints.of(
                  directory, points, state -> AcknowledgedWrites.delay(state, earlier), now);
          if (due.canBeReadLater()) {
            return Optional.empty();
          }
          RefreshQuery query =
              new RefreshQuery(
                  points, due, earlier, now, due.toRead().isEmpty() ? now : deadline(now, within));
          refreshes.add(query, now);
          return Optional.of(query.future().minimalCompletionStage());
        });
  }

  @Override
  public Selection select(List<String> points) {
    return new CachedSelection(List.copyOf(points));
  }

  @Override
  public PendingWrite write(List<Write> values, String origin, Duration within) {
    return decide(
        now -> {
          WriteJob job =
              new WriteJob(
                  origin,
                  List.copyOf(values),
                  writeDeadline(values.stream().map(Write::point).toList(), now, within));
          writes.write(job, now);
          return handleOf(job);
        });
  }

  @Override
  public PendingWrite command(
      String point, int priority, @Nullable Value value, String origin, Duration within) {
    return decide(
        now -> {
          WriteJob job =
              new WriteJob(
                  origin + " at priority " + priority,
                  List.of(new Write(point, value)),
                  writeDeadline(List.of(point), now, within));
          writes.command(job, priority, now);
          return handleOf(job);
        });
  }

  @Override
  public Map<Integer, Value> priorities(String point) {
    synchronized (lock) {
      PointState state = directory.point(point);
      return state == null ? Map.of() : state.device().filledPriorities(state);
    }
  }

  @Override
  public Optional<Value> relinquishDefault(String point) {
    synchronized (lock) {
      return defaults.of(point);
    }
  }

  @Override
  public void setRelinquishDefaults(String owner, Map<String, Value> byPoint) {
    synchronized (lock) {
      defaults.set(owner, byPoint);
    }
  }

  @Override
  public boolean winnerConfirmed(String point) {
    synchronized (lock) {
      PointState state = directory.point(point);
      return state != null
          && state.device().winnerConfirmed(state, defaults.of(point).orElse(null));
    }
  }

  @Override
  public boolean releases(String point) {
    synchronized (lock) {
      PointState state = directory.point(point);
      return state != null && state.device().releases();
    }
  }

  @Override
  public boolean toleratesReadBack(String point) {
    synchronized (lock) {
      PointState state = directory.point(point);
      return state != null && state.device().writeRules().tolerates(state.name());
    }
  }

  @Override
  public boolean claim(long id) {
    return decide(
        now -> {
          writes.deviceOf(id).ifPresent(device -> updates.followPort(device, now));
          return writes.claim(id, now);
        });
  }

  /**
   * Ends overdue requests and marks old values as stale. Returns the nanoseconds until the next
   * call is due.
   */
  public long tick() {
    return decide(
        now -> {
          if (now - sweepAt >= 0) {
            sweepAt = now + SWEEP;
            updates.sweep(now);

            directory.sweep(now);
            log.sweep(now);
            outbox.later(store::saveIfDue);
          }
          long wait = Math.min(sweepAt - now, Math.min(writes.expire(now), refreshes.expire(now)));
          wait = Math.min(wait, resume(now));
          tickAt = now + wait;
          return wait;
        });
  }

  /** Sends one {@link Changes} and waits for its handlers; false if there was nothing to send. */
  public boolean publishChanges() {
    Changes changes;
    synchronized (lock) {
      if (!pendingChanges.any()) {
        return false;
      }
      changes = pendingChanges.take(clock.getAsLong());
    }
    outbox.deliver(changes);
    return true;
  }

  /** Ends all waiting writes and refreshes. */
  @Override
  public void close() {
    subscriptions.forEach(Bus.Subscription::close);
    act(
        now -> {
          writes.close(now);
          refreshes.close(now);
          log.close();
        });
    store.close();
  }

  private <M extends Message> Bus.Subscription on(
      Bus bus, Class<M> type, ObjLongConsumer<M> handler) {
    return bus.subscribe(type, message -> act(now -> handler.accept(message, now)));
  }

  /** Goes on with the writes and reads that wait, and gives the time until more of them can. */
  private long resume(long now) {
    return Math.min(writes.turns().sendDue(now), refreshes.resume(now));
  }

  private PendingWrite handleOf(WriteJob job) {
    return new WriteHandle(
        job, lock, directory, acknowledged, () -> decide(now -> writes.withdraw(job, now)));
  }

  /** A write has its own time limit, and before that the time that its turn may take. */
  private long writeDeadline(List<String> points, long now, Duration within) {
    Duration turn = WriteTurns.longestWait(directory.points(points));
    return deadline(now, within.compareTo(LONGEST_WAIT) > 0 ? within : within.plus(turn));
  }

  private long deadline(long now, Duration within) {
    Duration wait = within.compareTo(LONGEST_WAIT) > 0 ? LONGEST_WAIT : within;
    long deadline = now + wait.toNanos();
    if (deadline - tickAt < 0) {
      tickAt = deadline;
      outbox.later(owner::tickSooner);
    }
    return deadline;
  }

  private void act(LongConsumer action) {
    decide(
        now -> {
          action.accept(now);
          return now;
        });
  }

  /**
   * Runs the decision under the lock, then runs its callbacks and sends its messages outside the
   * lock.
   */
  private <T> T decide(LongFunction<T> decision) {
    T result;
    List<Runnable> actions;
    boolean firstChange;
    synchronized (lock) {
      revision++;
      boolean hadChanges = pendingChanges.any();
      long now = clock.getAsLong();
      result = decision.apply(now);
      long wait = resume(now);
      if (wait != Long.MAX_VALUE) {
        deadline(now, Duration.ofNanos(wait));
      }
      firstChange = !hadChanges && pendingChanges.any();
      actions = outbox.takeActions();
    }
    if (firstChange) {
      owner.changesPending();
    }
    actions.forEach(Runnable::run);
    outbox.flush();
    return result;
  }

  private final class CachedSelection implements Selection {
    private final List<String> points;
    private final ReadingCache snapshot;

    CachedSelection(List<String> points) {
      this.points = points;
      snapshot = new ReadingCache(directory, points);
    }

    @Override
    public List<Reading> read() {
      List<Reading> kept = kept();
      return kept == null ? PointDatabase.this.read(points) : kept;
    }

    @Override
    public Optional<CompletionStage<List<Reading>>> refresh(Duration within) {
      boolean current;
      synchronized (lock) {
        current = acknowledged.current().isEmpty() && kept() != null;
      }
      return current ? Optional.empty() : PointDatabase.this.refresh(points, within);
    }

    private @Nullable List<Reading> kept() {
      synchronized (lock) {
        return snapshot.at(revision, clock.getAsLong());
      }
    }
  }
}
