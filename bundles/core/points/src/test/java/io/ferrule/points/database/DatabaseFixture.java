package io.ferrule.points.database;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.event.Declaration;
import io.ferrule.api.event.DeviceStatus;
import io.ferrule.api.event.RefreshDone;
import io.ferrule.api.event.RefreshRequest;
import io.ferrule.api.event.Sample;
import io.ferrule.api.event.Samples;
import io.ferrule.api.event.WriteDone;
import io.ferrule.api.event.WriteRequest;
import io.ferrule.api.point.Access;
import io.ferrule.api.point.PendingWrite;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Reading;
import io.ferrule.api.point.Selection;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.api.point.Write;
import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import io.ferrule.internal.state.StateFile;
import io.ferrule.points.store.SlotStore;
import io.ferrule.testkit.TestBus;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** A point database in virtual time. It also plays the driver. */
public final class DatabaseFixture implements PointDatabase.Callbacks {
  static final Duration STALE = Duration.ofSeconds(15);
  static final Duration MAX_AGE = Duration.ofMillis(500);
  static final Duration TIMEOUT = Duration.ofSeconds(60);
  static final Duration WITHIN = Duration.ofSeconds(8);

  final TestBus bus = new TestBus();
  final List<String> log = new ArrayList<>();

  /** Where every port leads. */
  Optional<String> endpoint = Optional.empty();

  /** Starts just before the clock wraps, which nanoTime may do. */
  private long now = Long.MAX_VALUE - Duration.ofSeconds(3).toNanos();

  private long tickAt = now;
  final PointDatabase database;

  DatabaseFixture() {
    database = new PointDatabase(bus, this::now, this);
  }

  /** With its slots in this file. Warnings go to the log. */
  DatabaseFixture(Path file, String bootId, Executor saver) {
    StateFile slots = new StateFile(file, bootId, this::now, log::add);
    database = new PointDatabase(bus, this::now, this, new SlotStore(slots, saver));
  }

  static PointInfo info(String name, ValueType type, Access access) {
    return new PointInfo(name, type, access, name, "", "", "", null, null, List.of());
  }

  static Declaration.Point polled(PointInfo info) {
    return new Declaration.Point(info, false, STALE);
  }

  public static Declaration.Point polled(String name) {
    return polled(info(name, ValueType.INTEGER, Access.READ_WRITE));
  }

  static Declaration.Point onDemand(String name) {
    return new Declaration.Point(info(name, ValueType.INTEGER, Access.READ_WRITE), true, STALE);
  }

  public static Declaration declaration(
      String device, String source, boolean releases, Declaration.Point... points) {
    return new Declaration(
        device, "driver", "line", source, List.of(points), MAX_AGE, TIMEOUT, releases);
  }

  public static Sample good(String point, long value) {
    return Sample.good(point, Value.of(value), "");
  }

  /** Null while the write has not ended. */
  static WriteResult.@Nullable Outcome outcome(PendingWrite write) {
    return write.result().thenApply(WriteResult::outcome).toCompletableFuture().getNow(null);
  }

  static String reason(PendingWrite write) {
    return write.result().thenApply(WriteResult::reason).toCompletableFuture().getNow("not ended");
  }

  long now() {
    return now;
  }

  /** Ticks only when the database has asked for it. */
  void pass(Duration time) {
    long end = now + time.toNanos();
    while (end - tickAt >= 0) {
      now = tickAt - now > 0 ? tickAt : now;
      tickAt = now + database.tick();
    }
    now = end;
  }

  void declare(String device, Declaration.Point... points) {
    bus.send(declaration(device, "1", false, points));
  }

  void reply(String device, Sample... samples) {
    bus.send(new Samples(device, now, now, List.of(samples)));
  }

  void offline(String device) {
    bus.send(new DeviceStatus(device, false, "no reply", 100, 0));
  }

  Reading read(String point) {
    return database.read(List.of(point)).get(0);
  }

  /** Such as {@code GOOD 7}. */
  String shown(String point) {
    return shown(read(point));
  }

  static String shown(Reading reading) {
    return reading.quality() + " " + reading.value();
  }

  PendingWrite write(String point, long value) {
    return write(new Write(point, Value.of(value)));
  }

  PendingWrite write(Write... writes) {
    return database.write(List.of(writes), "scada", WITHIN);
  }

  List<WriteRequest> writeRequests() {
    return bus.sent(WriteRequest.class);
  }

  WriteRequest lastWrite() {
    return writeRequests().get(writeRequests().size() - 1);
  }

  /** Claims the latest write, and ends it. */
  void answer(Outcome outcome) {
    WriteRequest request = lastWrite();
    assertThat(database.claim(request.id())).isTrue();
    done(request, outcome);
  }

  void done(WriteRequest request, Outcome outcome) {
    String reason = outcome == Outcome.CONFIRMED ? "" : "so says the driver";
    bus.send(new WriteDone(request.id(), request.device(), new WriteResult(outcome, reason)));
  }

  @Override
  public void tickSooner() {
    tickAt = now;
  }

  @Override
  public void changesPending() {}

  @Override
  public void logWrite(String line) {
    log.add(line);
  }

  @Override
  public Optional<String> endpointOf(String port) {
    return endpoint;
  }

  /** The query's readings as {@link #shown}, whether or not it had to wait. */
  CompletableFuture<List<String>> query(String... points) {
    Selection selection = database.select(List.of(points));
    return selection
        .refresh(WITHIN)
        .orElseGet(() -> CompletableFuture.completedFuture(selection.read()))
        .thenApply(readings -> readings.stream().map(DatabaseFixture::shown).toList())
        .toCompletableFuture();
  }

  /** The points of each refresh request so far. */
  List<List<String>> asked() {
    return bus.sent(RefreshRequest.class).stream().map(RefreshRequest::points).toList();
  }

  /** Ends a refresh request, counted from 0, after a last reply with these samples. */
  void serve(int index, Sample... samples) {
    RefreshRequest request = bus.sent(RefreshRequest.class).get(index);
    reply(request.device(), samples);
    bus.send(new RefreshDone(request.id(), request.device(), ""));
  }
}
