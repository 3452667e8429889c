package io.ferrule.bacnet.server;

import io.ferrule.api.config.Download;
import io.ferrule.api.config.Status;
import io.ferrule.api.event.Bus;
import io.ferrule.api.event.Changes;
import io.ferrule.api.point.Points;
import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.server.layout.Catalog;
import io.ferrule.bacnet.server.layout.Ede;
import io.ferrule.bacnet.server.layout.Layout;
import io.ferrule.bacnet.server.link.DataLink;
import io.ferrule.bacnet.server.object.Increments;
import io.ferrule.bacnet.server.object.PointObjects;
import io.ferrule.bacnet.server.object.Writing;
import io.ferrule.bacnet.server.service.Counters;
import io.ferrule.bacnet.server.service.Stack;
import io.ferrule.bacnet.server.store.StoredFile;
import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One running server. Its state belongs to its loop; the rest of the gateway reads its status. */
final class Server {
  private static final Logger LOG = LoggerFactory.getLogger(Server.class);
  private static final Duration STEP = Duration.ofMillis(50);
  private static final Duration GLANCE = Duration.ofMillis(5);
  private static final Duration REVIEW = Duration.ofSeconds(1);
  private static final Duration RETRY = Duration.ofSeconds(10);

  /** At a start the drivers declare their devices one by one, and clients should not see that. */
  private static final Duration LONGEST_GATHERING = Duration.ofSeconds(5);

  private static final Duration FIRST_GATHERING = Duration.ofMillis(500);
  private static final Duration LONGEST_WAIT_FOR_LULL = Duration.ofSeconds(1);
  private static final Duration LONGEST_STOP = Duration.ofSeconds(3);

  private final ServerPlan plan;
  private final Surroundings surroundings;
  private final Loop loop;
  private final DataLink link;
  private final Counters counters = new Counters();
  private final Increments increments;
  private final Stack stack;
  private final Handover handover;
  private final Inbox inbox;
  private final Bus.Subscription changes;
  private Loop.Timer nextSurvey = Loop.Timer.NONE;
  private boolean surveyDue;
  private boolean stopping;
  private volatile @Nullable Catalog catalog;
  private volatile @Nullable Layout layout;
  private volatile String failure = "";

  Server(ServerPlan plan, Surroundings surroundings, Loop loop, DataLink link) {
    this.plan = plan;
    this.surroundings = surroundings;
    this.loop = loop;
    this.link = link;
    Points points = surroundings.points();
    increments =
        new Increments(new StoredFile(surroundings.folder(), plan.name(), "increments"), loop);
    Writing.Plant plant =
        new Writing.Plant(
            points, new PointObjects(points, increments), increments, loop, new HashSet<>());
    stack =
        new Stack(
            plan.name(), plan.selection(), plan.identity(), plan.terms(), link, plant, counters);
    handover = new Handover(surroundings, plan.name());
    inbox = new Inbox(loop, counters, this::drain);
    changes = surroundings.bus().subscribe(Changes.class, inbox::changed);
  }

  ServerPlan plan() {
    return plan;
  }

  void start() {
    link.start(inbox);
    loop.execute(() -> handover.take(stack));
    loop.execute(this::open);
  }

  /**
   * Waits for a lull, takes no more requests, answers those that wait for the field, so that no
   * client repeats a write, and leaves its state for the next server. Then call {@link #close}.
   */
  CompletableFuture<Void> stop() {
    CompletableFuture<Void> stopped = new CompletableFuture<>();
    loop.execute(() -> awaitLull(loop.now() + LONGEST_WAIT_FOR_LULL.toNanos(), stopped));
    return stopped;
  }

  void close() {
    changes.close();
    link.close();
  }

  Status status() {
    Status ofLink = link.status();
    Layout served = layout;
    Catalog numbers = catalog;
    Map<String, Long> figures = counters.figures();
    ofLink.figures().forEach((name, figure) -> figures.merge(name, figure, Long::sum));
    figures.put("subscriptions", (long) stack.subscriptionCount());
    figures.put("devices", served == null ? 0L : served.nodes().size());
    figures.put("objects", served == null ? 0L : served.objectCount());
    if (!failure.isEmpty()) {
      return new Status(Status.State.DOWN, failure, figures);
    } else if (ofLink.state() != Status.State.OK) {
      return new Status(ofLink.state(), ofLink.detail(), figures);
    } else if (served == null || numbers == null) {
      return new Status(
          Status.State.WAITING, "waiting for the devices to declare their points", figures);
    }
    String warnings =
        Stream.concat(numbers.warnings().stream(), stack.warnings().stream())
            .collect(Collectors.joining(". "));
    return new Status(
        warnings.isEmpty() ? Status.State.OK : Status.State.WARNING, warnings, figures);
  }

  List<Download> downloads() {
    Layout served = layout;
    return served == null ? List.of() : Ede.downloads(plan.name(), served);
  }

  private void open() {
    try {
      Catalog opened =
          new Catalog(plan.name(), plan.selection(), surroundings.points(), surroundings.folder());
      catalog = opened;
      failure = "";
      gather(opened, loop.now(), List.of(), loop.now());
    } catch (IOException e) {
      String why = String.valueOf(e.getMessage());
      if (!why.equals(failure)) {
        LOG.error("{}: {}", plan.name(), why);
      }
      failure = why;
      loop.schedule(RETRY, this::open);
    }
  }

  /** Waits for the devices of last time or, the first time, until no more are coming. */
  private void gather(Catalog opened, long began, List<String> seen, long seenAt) {
    List<String> devices = surroundings.points().devices();
    long now = loop.now();
    long quietSince = devices.equals(seen) ? seenAt : now;
    boolean complete =
        opened.lastServed().isEmpty()
            ? now - quietSince >= FIRST_GATHERING.toNanos()
            : devices.containsAll(opened.lastServed());
    if (complete || now - began >= LONGEST_GATHERING.toNanos()) {
      survey();
      loop.schedule(REVIEW, this::review);
      drain();
    } else {
      loop.schedule(STEP, () -> gather(opened, began, devices, quietSince));
    }
  }

  private void survey() {
    surveyDue = false;
    if (stopping) {
      return;
    }
    inbox.takeDevicesChanged();
    Catalog opened = Objects.requireNonNull(catalog);
    Layout next = opened.survey();
    stack.follow(next);
    layout = next;
    if (!opened.saved()) {
      surveyAfter(RETRY);
    }
  }

  private void surveyAfter(Duration delay) {
    nextSurvey.cancel();
    nextSurvey = loop.schedule(delay, this::survey);
  }

  private void review() {
    if (!stopping) {
      loop.schedule(REVIEW, this::review);
      stack.review();
    }
  }

  private void drain() {
    if (layout == null || stopping) {
      return;
    }
    if (inbox.takeDevicesChanged() && !surveyDue) {
      surveyDue = true;
      surveyAfter(STEP);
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
  private void awaitLull(long deadline, CompletableFuture<Void> stopped) {
    if (stack.segmenting() && loop.now() - deadline < 0) {
      loop.schedule(GLANCE, () -> awaitLull(deadline, stopped));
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
      handover.leave(stack);
      increments.save();
      stopped.complete(null);
      return;
    }
    if (left <= 2 * STEP.toNanos()) {
      stack.withdrawWrites();
    }
    loop.schedule(STEP, () -> finish(deadline, stopped));
  }
}
