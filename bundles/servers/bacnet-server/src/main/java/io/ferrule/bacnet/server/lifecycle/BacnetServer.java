package io.ferrule.bacnet.server.lifecycle;

import io.ferrule.api.config.Download;
import io.ferrule.api.config.ServedPoint;
import io.ferrule.api.config.Status;
import io.ferrule.api.event.Bus;
import io.ferrule.api.event.Changes;
import io.ferrule.api.point.Points;
import io.ferrule.api.port.Loop;
import io.ferrule.api.port.TracedFrame;
import io.ferrule.bacnet.server.catalog.DefaultsCheck;
import io.ferrule.bacnet.server.catalog.ObjectCatalog;
import io.ferrule.bacnet.server.catalog.ObjectSelection;
import io.ferrule.bacnet.server.layout.EdeExport;
import io.ferrule.bacnet.server.layout.ServerLayout;
import io.ferrule.bacnet.server.link.DataLink;
import io.ferrule.bacnet.server.network.ServerCounters;
import io.ferrule.bacnet.server.object.CovIncrements;
import io.ferrule.bacnet.server.object.DeviceIdentity;
import io.ferrule.bacnet.server.object.LastRestart;
import io.ferrule.bacnet.server.object.MaxMasterProperty;
import io.ferrule.bacnet.server.object.PointObjectProperties;
import io.ferrule.bacnet.server.object.PointObjectWrite;
import io.ferrule.bacnet.server.service.ProtocolStack;
import io.ferrule.bacnet.server.service.ServiceSettings;
import io.ferrule.bacnet.server.store.ServerState;
import io.ferrule.bacnet.server.store.StoredCsvFile;
import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One running server. Its state belongs to its loop; the rest of the gateway reads its status. */
public final class BacnetServer {
  private static final Logger LOG = LoggerFactory.getLogger(BacnetServer.class);
  private static final Duration STEP = Duration.ofMillis(50);
  private static final Duration SEGMENT_CHECK_INTERVAL = Duration.ofMillis(5);
  private static final Duration REVIEW = Duration.ofSeconds(1);
  private static final Duration RETRY = Duration.ofSeconds(10);

  /**
   * At startup the drivers declare their devices one by one. The server waits up to this long, so
   * that clients see no partial object list.
   */
  private static final Duration MAX_DEVICE_WAIT = Duration.ofSeconds(5);

  private static final Duration FIRST_START_QUIET_TIME = Duration.ofMillis(500);
  private static final Duration MAX_SEGMENT_WAIT = Duration.ofSeconds(1);
  private static final Duration LONGEST_STOP = Duration.ofSeconds(3);

  private final String name;
  private final ObjectSelection selection;
  private final ServerContext context;
  private final Loop loop;
  private final DataLink link;
  private final ServerCounters counters = new ServerCounters();
  private final CovIncrements increments;
  private final MaxMasterProperty maxMaster;
  private final ServerState stored;
  private final LastRestart restart;
  private final ProtocolStack stack;
  private final ServerHandover handover;
  private final ServerInbox inbox;
  private final Bus.Subscription changes;
  private Loop.Timer rebuildTimer = Loop.Timer.NONE;
  private boolean rebuildDue;
  private boolean stopping;
  private volatile @Nullable ObjectCatalog catalog;
  private volatile @Nullable ServerLayout layout;
  private volatile String failure = "";
  private volatile String defaultsWarning = "";

  public BacnetServer(
      String name,
      ObjectSelection selection,
      DeviceIdentity identity,
      ServiceSettings serviceSettings,
      ServerContext context,
      Loop loop,
      DataLink link) {
    this.name = name;
    this.selection = selection;
    this.context = context;
    this.loop = loop;
    this.link = link;
    Points points = context.points();
    increments = new CovIncrements(new StoredCsvFile(context.folder(), name, "increments"), loop);
    stored = new ServerState(context.folder(), name, context.bootId(), loop::now);
    restart = new LastRestart(stored, context.runId(), context.wallClock(), loop::now);
    PointObjectWrite.ObjectContext objects =
        new PointObjectWrite.ObjectContext(
            points,
            new PointObjectProperties(points, increments, stored),
            increments,
            loop,
            new HashSet<>());
    maxMaster =
        new MaxMasterProperty(new StoredCsvFile(context.folder(), name, "max-master"), link);
    stack =
        new ProtocolStack(
            name,
            selection,
            identity,
            serviceSettings,
            link,
            maxMaster,
            objects,
            counters,
            stored,
            restart);
    handover = new ServerHandover(context, name);
    inbox = new ServerInbox(loop, counters, this::drain);
    changes = context.bus().subscribe(Changes.class, inbox::changed);
  }

  public void start() {
    maxMaster.restore();
    link.start(inbox);
    loop.execute(
        () -> {
          stack.restore();
          handover.restore(stack);
          restart.store(false);
          stored.commit();
        });
    loop.execute(this::open);
  }

  /**
   * Stops in order: lets segmented replies finish, stops taking requests, answers those that wait
   * for a field device (so that no client repeats a write), and saves its state for the next
   * server. Call {@link #close} afterwards.
   */
  public CompletableFuture<Void> stop() {
    CompletableFuture<Void> stopped = new CompletableFuture<>();
    loop.execute(() -> awaitSegmentedReplies(loop.now() + MAX_SEGMENT_WAIT.toNanos(), stopped));
    return stopped;
  }

  public void close() {
    changes.close();
    link.close();
  }

  public Status status() {
    Status ofLink = link.status();
    ServerLayout served = layout;
    ObjectCatalog numbers = catalog;
    Map<String, Long> statistics = counters.statistics();
    ofLink.figures().forEach((key, count) -> statistics.merge(key, count, Long::sum));
    statistics.put("subscriptions", (long) stack.subscriptionCount());
    statistics.put("devices", served == null ? 0L : served.devices().size());
    statistics.put("objects", served == null ? 0L : served.objectCount());
    if (!failure.isEmpty()) {
      return new Status(Status.State.DOWN, failure, statistics);
    } else if (ofLink.state() != Status.State.OK) {
      return new Status(ofLink.state(), ofLink.detail(), statistics);
    } else if (served == null || numbers == null) {
      return new Status(
          Status.State.WAITING, "waiting for the devices to declare their points", statistics);
    }
    String warnings =
        Stream.of(numbers.warnings(), stack.warnings(), List.of(stored.warning(), defaultsWarning))
            .flatMap(List::stream)
            .filter(text -> !text.isEmpty())
            .collect(Collectors.joining(". "));
    return new Status(
        warnings.isEmpty() ? Status.State.OK : Status.State.WARNING, warnings, statistics);
  }

  /** Empty until the server has numbered its objects. */
  public Optional<List<ServedPoint>> served() {
    return Optional.ofNullable(layout).map(ServerLayout::served);
  }

  public Optional<List<TracedFrame>> trace(long after) {
    return link.trace(after);
  }

  public List<Download> downloads() {
    ServerLayout served = layout;
    return served == null ? List.of() : EdeExport.downloads(name, served);
  }

  private void open() {
    try {
      ObjectCatalog opened = new ObjectCatalog(name, selection, context.points(), context.folder());
      catalog = opened;
      failure = "";
      awaitDevices(opened, loop.now(), List.of(), loop.now());
    } catch (IOException e) {
      String why = String.valueOf(e.getMessage());
      if (!why.equals(failure)) {
        LOG.error("{}: {}", name, why);
      }
      failure = why;
      loop.schedule(RETRY, this::open);
    }
  }

  /**
   * Waits for the devices that were served before or, at the first start, until no new ones appear.
   */
  private void awaitDevices(ObjectCatalog opened, long began, List<String> seen, long seenAt) {
    List<String> devices = context.points().devices();
    long now = loop.now();
    long quietSince = devices.equals(seen) ? seenAt : now;
    boolean complete =
        opened.lastServed().isEmpty()
            ? now - quietSince >= FIRST_START_QUIET_TIME.toNanos()
            : devices.containsAll(opened.lastServed());
    if (complete || now - began >= MAX_DEVICE_WAIT.toNanos()) {
      rebuildLayout();
      loop.schedule(REVIEW, this::review);
      drain();
    } else {
      loop.schedule(STEP, () -> awaitDevices(opened, began, devices, quietSince));
    }
  }

  private void rebuildLayout() {
    rebuildDue = false;
    if (stopping) {
      return;
    }
    inbox.takeDevicesChanged();
    ObjectCatalog opened = Objects.requireNonNull(catalog);
    ServerLayout next = opened.buildLayout();
    stack.setLayout(next);
    layout = next;
    if (!opened.saved()) {
      rebuildLayoutAfter(RETRY);
    }
  }

  private void rebuildLayoutAfter(Duration delay) {
    rebuildTimer.cancel();
    rebuildTimer = loop.schedule(delay, this::rebuildLayout);
  }

  private void review() {
    if (!stopping) {
      loop.schedule(REVIEW, this::review);
      stack.review();
      stored.commit();
      defaultsWarning = DefaultsCheck.warning(selection, context.points());
    }
  }

  private void drain() {
    if (layout == null || stopping) {
      return;
    }
    if (inbox.takeDevicesChanged() && !rebuildDue) {
      rebuildDue = true;
      rebuildLayoutAfter(STEP);
    }
    if (inbox.takeLinkUp()) {
      stack.announce();
    }
    List<String> changed = inbox.takePoints();
    if (!changed.isEmpty()) {
      stack.changed(changed);
    }
    inbox.takeArrivals(stack::receive);
  }

  /** A segmented reply cannot be handed over, and needs its acknowledgements to end. */
  private void awaitSegmentedReplies(long deadline, CompletableFuture<Void> stopped) {
    if (stack.segmenting() && loop.now() - deadline < 0) {
      loop.schedule(SEGMENT_CHECK_INTERVAL, () -> awaitSegmentedReplies(deadline, stopped));
      return;
    }
    link.pause();
    drain();
    stopping = true;
    stack.finishing();
    finish(loop.now() + LONGEST_STOP.toNanos(), stopped);
  }

  private void finish(long deadline, CompletableFuture<Void> stopped) {
    long left = deadline - loop.now();
    if (stack.idle() || left <= 0) {
      stack.withdrawWrites();
      handover.save(stack);
      increments.save();
      restart.store(true);
      stored.close();
      stopped.complete(null);
      return;
    }
    if (left <= 2 * STEP.toNanos()) {
      stack.withdrawWrites();
    }
    loop.schedule(STEP, () -> finish(deadline, stopped));
  }
}
