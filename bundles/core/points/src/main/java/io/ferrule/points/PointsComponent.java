package io.ferrule.points;

import io.ferrule.api.event.Bus;
import io.ferrule.api.event.WriteGate;
import io.ferrule.api.point.PendingWrite;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Points;
import io.ferrule.api.point.Reading;
import io.ferrule.api.point.Selection;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.Write;
import io.ferrule.api.port.Ports;
import io.ferrule.internal.state.BootId;
import io.ferrule.internal.state.HomeFolder;
import io.ferrule.internal.state.StateFile;
import io.ferrule.points.database.DatabaseThread;
import io.ferrule.points.database.PointDatabase;
import io.ferrule.points.store.SlotStore;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the point database on the system's clock. Deadlines and change events each have a thread, so
 * that a slow event handler delays no deadline. The database subscribes to the bus before the
 * services are registered.
 */
@Component(
    service = {Points.class, WriteGate.class},
    immediate = true)
public final class PointsComponent implements Points, WriteGate {
  private static final Logger LOG = LoggerFactory.getLogger(PointsComponent.class);
  private static final Logger WRITES = LoggerFactory.getLogger("io.ferrule.points.writes");

  private final DatabaseThread timer = new DatabaseThread();
  private final DatabaseThread publisher = new DatabaseThread();
  private final PointDatabase database;

  /** Optional, so that the points stay while the transport is updated. */
  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  private volatile @Nullable Ports ports;

  /** It has a thread only while slots are changing. After its shutdown, a task runs at once. */
  private final ExecutorService saver =
      new ThreadPoolExecutor(
          0,
          1,
          10,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(),
          task -> {
            Thread thread = new Thread(task, "ferrule-points-store");
            thread.setDaemon(true);
            return thread;
          },
          (task, stopped) -> task.run());

  @Activate
  public PointsComponent(BundleContext context, @Reference Bus bus) {
    this(HomeFolder.data(context::getProperty), bus);
  }

  PointsComponent(Path data, Bus bus) {
    StateFile slots =
        new StateFile(
            data.resolve("points/priorities"), BootId.read(), System::nanoTime, LOG::warn);
    PointDatabase created =
        new PointDatabase(
            bus, System::nanoTime, new DatabaseCallbacks(), new SlotStore(slots, saver));
    database = created;
    timer.start("ferrule-points-timer", created::tick);
    publisher.start("ferrule-points-changes", () -> created.publishChanges() ? 0 : Long.MAX_VALUE);
  }

  @Deactivate
  void deactivate() {
    database.close();
    saver.shutdown();
    timer.stop();
    publisher.stop();
  }

  @Override
  public List<String> devices() {
    return database.devices();
  }

  @Override
  public List<PointInfo> pointsOf(String device) {
    return database.pointsOf(device);
  }

  @Override
  public Optional<PointInfo> info(String point) {
    return database.info(point);
  }

  @Override
  public String portOf(String device) {
    return database.portOf(device);
  }

  @Override
  public boolean readsOnDemand(String point) {
    return database.readsOnDemand(point);
  }

  @Override
  public boolean settling(String point) {
    return database.settling(point);
  }

  @Override
  public List<Reading> read(List<String> points) {
    return database.read(points);
  }

  @Override
  public Optional<CompletionStage<List<Reading>>> refresh(List<String> points, Duration within) {
    return database.refresh(points, within);
  }

  @Override
  public Selection select(List<String> points) {
    return database.select(points);
  }

  @Override
  public PendingWrite write(List<Write> writes, String origin, Duration within) {
    return database.write(writes, origin, within);
  }

  @Override
  public PendingWrite command(
      String point, int priority, @Nullable Value value, String origin, Duration within) {
    return database.command(point, priority, value, origin, within);
  }

  @Override
  public Map<Integer, Value> priorities(String point) {
    return database.priorities(point);
  }

  @Override
  public Optional<Value> relinquishDefault(String point) {
    return database.relinquishDefault(point);
  }

  @Override
  public void setRelinquishDefaults(String owner, Map<String, Value> byPoint) {
    database.setRelinquishDefaults(owner, byPoint);
  }

  @Override
  public boolean winnerConfirmed(String point) {
    return database.winnerConfirmed(point);
  }

  @Override
  public boolean releases(String point) {
    return database.releases(point);
  }

  @Override
  public boolean toleratesReadBack(String point) {
    return database.toleratesReadBack(point);
  }

  @Override
  public boolean claim(long id) {
    return database.claim(id);
  }

  private final class DatabaseCallbacks implements PointDatabase.Callbacks {
    @Override
    public void tickSooner() {
      timer.wake();
    }

    @Override
    public void changesPending() {
      publisher.wake();
    }

    @Override
    public Optional<String> endpointOf(String port) {
      Ports present = ports;
      return present == null ? Optional.empty() : present.endpoint(port);
    }

    @Override
    public void logWrite(String line) {
      WRITES.info("{}", line);
    }
  }
}
