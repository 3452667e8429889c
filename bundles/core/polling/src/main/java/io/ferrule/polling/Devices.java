package io.ferrule.polling;

import io.ferrule.api.config.PlannedRead;
import io.ferrule.api.config.ReadTrial;
import io.ferrule.api.config.Status;
import io.ferrule.api.event.Bus;
import io.ferrule.api.event.DeclarationWanted;
import io.ferrule.api.event.Message;
import io.ferrule.api.event.RefreshRequest;
import io.ferrule.api.event.Roster;
import io.ferrule.api.event.WriteGate;
import io.ferrule.api.event.WriteRequest;
import io.ferrule.api.port.Ports;
import io.ferrule.api.port.Wire;
import io.ferrule.polling.engine.DevicePoller;
import io.ferrule.polling.read.TrialReadJob;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * All the running devices of one driver. The driver's component delegates {@code run}, {@code
 * status} and its deactivation to this.
 *
 * @param <A> the driver's address
 */
public final class Devices<A> implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Devices.class);
  private static final Duration FINISH_TIMEOUT = Duration.ofMillis(1500);
  private static final Duration ABANDON_TIMEOUT = Duration.ofSeconds(1);

  private static final Duration TRIAL_TIMEOUT = Duration.ofSeconds(50);

  private final String pid;
  private final Bus bus;
  private final WriteGate gate;
  private final Map<String, DevicePoller<A>> pollers = new ConcurrentHashMap<>();
  private final List<Bus.Subscription> subscriptions = new ArrayList<>();
  private boolean closed;

  /** Starts listening for the requests of the point database. */
  public Devices(String pid, Bus bus, WriteGate gate) {
    this.pid = pid;
    this.bus = bus;
    this.gate = gate;
    route(WriteRequest.class, WriteRequest::device, DevicePoller::write);
    route(RefreshRequest.class, RefreshRequest::device, DevicePoller::refresh);
    route(DeclarationWanted.class, DeclarationWanted::device, (poller, wanted) -> poller.declare());
  }

  /**
   * Runs these devices and stops all others. A device whose plan is the same object is not
   * restarted.
   */
  public synchronized void run(Map<String, DevicePlan<A>> plans) {
    if (!closed) {
      replace(plans);
      Set<String> saved = new HashSet<>(plans.keySet());
      saved.removeIf(name -> Objects.requireNonNull(plans.get(name)).isTrial());
      bus.send(new Roster(pid, saved));
    }
  }

  public Status status(String name) {
    DevicePoller<A> poller = pollers.get(name);
    return poller == null
        ? new Status(Status.State.WAITING, "not started", Map.of())
        : poller.status();
  }

  /** See {@link io.ferrule.api.config.Kind#reads}. */
  public List<PlannedRead> reads(String name, Ports ports) {
    DevicePoller<A> poller = pollers.get(name);
    return poller == null
        ? List.of()
        : poller.plan().reads(ports.wire(poller.plan().use().port()).orElse(Wire.USUAL));
  }

  /** See {@link io.ferrule.api.config.Kind#tryRead}. */
  public CompletionStage<ReadTrial> tryRead(String name, int index) {
    DevicePoller<A> poller = pollers.get(name);
    List<List<FieldPoint<A>>> groups = poller == null ? List.of() : poller.plan().groups();
    if (index < 0 || index >= groups.size()) {
      return CompletableFuture.completedStage(
          new ReadTrial("there is no such read", Duration.ZERO));
    }
    return readOnce(name, groups.get(index))
        .thenApply(read -> new ReadTrial(read.failure(), read.time()));
  }

  /**
   * Sends one read between the device's other requests, with no retry. Its points need not be in
   * the table, and no point changes. The stage always completes, on any thread.
   */
  public CompletionStage<SingleRead> readOnce(String name, List<FieldPoint<A>> group) {
    DevicePoller<A> poller = pollers.get(name);
    if (poller == null) {
      return CompletableFuture.completedStage(TrialReadJob.unsent("the device is not running"));
    }
    CompletableFuture<SingleRead> result = new CompletableFuture<>();
    poller.onLoop(() -> poller.tryRead(group, result));
    return result.completeOnTimeout(
        TrialReadJob.unsent("the read did not end in time"),
        TRIAL_TIMEOUT.toSeconds(),
        TimeUnit.SECONDS);
  }

  /** Stops every device within 2.5 s. Their points stay, for the next version of the driver. */
  @Override
  public synchronized void close() {
    closed = true;
    subscriptions.forEach(Bus.Subscription::close);
    replace(Map.of());
  }

  @SuppressWarnings("ReferenceEquality") // Kind.run promises the same object for no change
  private void replace(Map<String, DevicePlan<A>> plans) {
    List<DevicePoller<A>> old =
        pollers.values().stream()
            .filter(poller -> plans.get(poller.name()) != poller.plan())
            .toList();
    old.forEach(poller -> pollers.remove(poller.name()));
    awaitAll(old, DevicePoller::finish, FINISH_TIMEOUT);
    List<DevicePoller<A>> added = new ArrayList<>();
    try {
      plans.forEach(
          (name, plan) -> {
            if (!pollers.containsKey(name)) {
              Bus own = plan.link() instanceof TrialLinkFactory<A> trial ? trial : bus;
              added.add(new DevicePoller<>(name, pid, plan, plan.schedule().settings(), own, gate));
            }
          });
    } finally {
      awaitAll(old, DevicePoller::abandon, ABANDON_TIMEOUT);
      old.forEach(DevicePoller::close);
      for (DevicePoller<A> poller : added) {
        pollers.put(poller.name(), poller);
        poller.start();
      }
    }
  }

  private void awaitAll(
      List<DevicePoller<A>> all, BiConsumer<DevicePoller<A>, Runnable> step, Duration limit) {
    CountDownLatch left = new CountDownLatch(all.size());
    all.forEach(poller -> poller.onLoop(() -> step.accept(poller, left::countDown)));
    try {
      if (!left.await(limit.toNanos(), TimeUnit.NANOSECONDS)) {
        LOG.info("{}: stopping without waiting longer for {} devices", pid, left.getCount());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private <M extends Message> void route(
      Class<M> type, Function<M, String> device, BiConsumer<DevicePoller<A>, M> handler) {
    subscriptions.add(
        bus.subscribe(
            type,
            message -> {
              DevicePoller<A> poller = pollers.get(device.apply(message));
              if (poller != null && !poller.plan().isTrial()) {
                poller.onLoop(() -> handler.accept(poller, message));
              }
            }));
  }
}
