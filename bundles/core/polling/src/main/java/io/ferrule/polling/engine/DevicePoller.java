package io.ferrule.polling.engine;

import io.ferrule.api.config.Status;
import io.ferrule.api.event.Bus;
import io.ferrule.api.event.RefreshRequest;
import io.ferrule.api.event.WriteGate;
import io.ferrule.api.event.WriteRequest;
import io.ferrule.api.port.Lease;
import io.ferrule.api.port.Loop;
import io.ferrule.api.port.Loop.Timer;
import io.ferrule.polling.Command;
import io.ferrule.polling.DevicePlan;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Job;
import io.ferrule.polling.Link;
import io.ferrule.polling.SingleRead;
import io.ferrule.polling.Verify;
import io.ferrule.polling.Work;
import io.ferrule.polling.device.DeviceContext;
import io.ferrule.polling.device.OnlineState;
import io.ferrule.polling.device.PointHealth;
import io.ferrule.polling.device.PointStates;
import io.ferrule.polling.device.PollSettings;
import io.ferrule.polling.read.ReadAheadJob;
import io.ferrule.polling.read.ReadDispatcher;
import io.ferrule.polling.read.ReadScheduler;
import io.ferrule.polling.write.DeviceWriteQueue;
import io.ferrule.polling.write.WriteVerifier;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Runs one device, a job at a time and writes first. All its state belongs to the port's loop. */
public final class DevicePoller<A> implements Work<A> {
  /** A link may be down this long, or the device's timeout, before the device is offline. */
  private static final Duration LEAST_GRACE = Duration.ofSeconds(1);

  /** How many writes in a row may go ahead of a read that is due. */
  private static final int MAX_WRITES_BEFORE_READ = 4;

  private enum LinkState {
    UP,
    /** Down, but not for long yet: requests wait. */
    DOWN,
    /** Down for too long: requests fail at once. */
    LOST
  }

  private final String pid;
  private final DevicePlan<A> plan;
  private final PollSettings settings;
  private final DeviceContext<A> device;
  private final OnlineState onlineState;
  private final Link<A> link;
  private final Loop loop;
  private final ReadScheduler<A> reads;
  private final ReadDispatcher<A> reader;
  private final DeviceWriteQueue<A> writer;
  private final WriteVerifier<A> verifier;
  private LinkState linkState = LinkState.DOWN;
  private String whyDown = "the link has not come up";
  private Optional<String> endpoint = Optional.empty();
  private Timer grace = Timer.NONE;
  private Timer wakeTimer = Timer.NONE;
  private @Nullable Job<A> job;
  private @Nullable ReadAheadJob<A> readAhead;
  private int writesBeforeRead;
  private boolean offlineAtAsking;
  private boolean stopping;
  private @Nullable Runnable finished;

  public DevicePoller(
      String name, String pid, DevicePlan<A> plan, PollSettings settings, Bus bus, WriteGate gate) {
    this.pid = pid;
    this.plan = plan;
    this.settings = settings;
    onlineState = new OnlineState(name, settings, bus);
    link = plan.link().apply(this);
    loop = link.loop();
    PointStates<A> pointStates = new PointStates<>(plan.fieldPoints(), settings.settle());
    device =
        new DeviceContext<>(
            name,
            settings,
            link,
            pointStates,
            onlineState,
            new PointHealth(plan.fieldPoints(), settings, loop.now()),
            bus,
            new AtomicBoolean());
    reads = new ReadScheduler<>(plan.fieldPoints(), settings, pointStates, link, bus, loop.now());
    verifier = new WriteVerifier<>(device, this::readBack, this::jobEnded);
    reader = new ReadDispatcher<>(device, reads, verifier, this::jobEnded);
    writer = new DeviceWriteQueue<>(device, gate, this::written, this::jobEnded);
  }

  public String name() {
    return device.name();
  }

  public DevicePlan<A> plan() {
    return plan;
  }

  public Status status() {
    return device.pointHealth().addTo(onlineState.status(), loop.now());
  }

  public void onLoop(Runnable task) {
    loop.execute(task);
  }

  /** Not on the loop, so that the points are declared when the driver's {@code run} returns. */
  public void start() {
    DeviceDeclaration.send(pid, plan, device);
    loop.execute(
        () -> {
          startGrace();
          link.start();
        });
  }

  public void declare() {
    DeviceDeclaration.send(pid, plan, device);
    onlineState.publishAgain();
  }

  public void write(WriteRequest request) {
    request.writes().forEach(verifier::asked);
    writer.add(request);
    wake();
  }

  public void refresh(RefreshRequest request) {
    reads.add(request, loop.now());
    wake();
  }

  public void tryRead(List<FieldPoint<A>> group, CompletableFuture<SingleRead> result) {
    reader.addTrial(group, result);
    wake();
  }

  /** Starts no new job, and runs {@code done} when there is no reply left to wait for. */
  public void finish(Runnable done) {
    stopping = true;
    finished = done;
    grace.cancel();
    wake();
  }

  /** Abandons the job in progress. Refreshes stay unanswered, so that the next driver gets them. */
  public void abandon(Runnable done) {
    stopping = true;
    device.abandoned().set(true);
    if (job != null) {
      job.noReply("the driver was stopped before the device answered");
    }
    writer.giveUp("the driver was stopped");
    reader.failTrials("the driver was stopped");
    link.stop(done);
  }

  public void close() {
    link.close();
  }

  @Override
  public Optional<Job<A>> next() {
    if (job != null || linkState != LinkState.UP) {
      return Optional.empty();
    }
    followPort();
    Optional<String> unknownPeer =
        loop instanceof Lease lease ? lease.unknownPeer() : Optional.empty();
    Optional<Job<A>> next =
        unknownPeer.isPresent() && firstReadable().isPresent()
            ? readBeforeWriting(unknownPeer.get())
            : choose();
    job = next.orElse(null);
    offlineAtAsking = onlineState.offline();
    if (job == null) {
      loop.execute(this::wake);
    }
    return next;
  }

  @Override
  public Optional<Job.Read<A>> following() {
    if (job == null
        || readAhead != null
        || linkState != LinkState.UP
        || stopping
        || writer.wanted()
        || verifier.wanted()) {
      return Optional.empty();
    }
    readAhead = reader.after(job).orElse(null);
    return Optional.ofNullable(readAhead);
  }

  /** Writes go first, but a master that never stops writing must not turn the readings stale. */
  private Optional<Job<A>> choose() {
    if (stopping) {
      return writer.next(false);
    }
    if (writesBeforeRead >= MAX_WRITES_BEFORE_READ && !writer.begun()) {
      return nextRead().or(() -> writer.next(true));
    }
    Optional<Job<A>> write = writer.next(true);
    if (write.isPresent() && readIsDue()) {
      writesBeforeRead++;
    }
    return write.or(this::nextRead);
  }

  /** Writes wait for the peer's answer to a read. If no read can be sent now, they fail. */
  private Optional<Job<A>> readBeforeWriting(String why) {
    verifier.cancel();
    if (stopping) {
      writer.giveUp(why);
      return Optional.empty();
    }
    Optional<Job<A>> read = reader.next();
    if (read.isEmpty() && writer.inTime()) {
      firstReadable().ifPresent(reads::readBack);
      read = reader.next();
    }
    if (read.isEmpty()) {
      writer.giveUp(why);
      writer.failWaiting(why);
    }
    return read;
  }

  private Optional<FieldPoint<A>> firstReadable() {
    return plan.fieldPoints().stream()
        .filter(point -> point.info().access().readable())
        .findFirst();
  }

  private Optional<Job<A>> nextRead() {
    writesBeforeRead = 0;
    return verifier.next().or(reader::next);
  }

  private boolean readIsDue() {
    OptionalLong due = reader.dueAt();
    return verifier.wanted() || (due.isPresent() && due.getAsLong() - loop.now() <= 0);
  }

  @Override
  public void up() {
    followPort();
    if (linkState != LinkState.UP) {
      linkState = LinkState.UP;
      grace.cancel();
      onlineState.probeNow(loop.now());
    }
    loop.execute(this::wake);
  }

  @Override
  public void down(String why) {
    if (job == null) {
      followPort();
    }
    whyDown = why;
    if (linkState == LinkState.UP) {
      linkState = LinkState.DOWN;
      verifier.cancel();
      startGrace();
    } else if (linkState == LinkState.LOST) {
      lost();
    }
  }

  @Override
  public void replan() {
    reader.replan();
  }

  @Override
  public void warn(String message) {
    onlineState.warn(message);
  }

  @Override
  public void count(String statistic) {
    onlineState.statistics().count(statistic);
  }

  private void startGrace() {
    if (!stopping) {
      grace = loop.schedule(PollSettings.longer(LEAST_GRACE, settings.timeout()), this::lost);
    }
  }

  private void lost() {
    if (!stopping) {
      linkState = LinkState.LOST;
      onlineState.unreachable(whyDown, loop.now());
      wake();
    }
  }

  private void written(Command<A> command, boolean confirmed) {
    verifier.sent(command, confirmed);
    if (command.point().verify() != Verify.NO) {
      writer.waiting().forEach(verifier::asked);
    }
    readBack(command.point());
  }

  private void readBack(FieldPoint<A> point) {
    boolean watched = point.verify() != Verify.NO || !settings.intervalOf(point).onDemand();
    if (watched && !onlineState.offline()) {
      reads.readBack(point);
    }
  }

  private void jobEnded() {
    job = readAhead != null && readAhead.confirmOrDrop() ? readAhead : null;
    readAhead = null;
    if (offlineAtAsking && !onlineState.offline()) {
      reader.restart();
    }
    loop.execute(this::wake);
  }

  /** Tells the link if a job is due, or sets the timer for the next one. */
  private void wake() {
    wakeTimer.cancel();
    if (stopping) {
      continueStopping();
    } else if (job == null && linkState == LinkState.LOST) {
      writer.giveUp(whyDown);
      writer.failWaiting(whyDown);
      reads.failAll(whyDown);
      reader.failTrials(whyDown);
    } else if (job == null && linkState == LinkState.UP) {
      OptionalLong due = reader.dueAt();
      if (writer.wanted() || readIsDue()) {
        // A read that writes have delayed goes at once, when it is least likely to delay the next
        // write.
        link.workWaiting(writer.wanted() || writesBeforeRead >= MAX_WRITES_BEFORE_READ);
      } else if (due.isPresent()) {
        wakeTimer = loop.schedule(Duration.ofNanos(due.getAsLong() - loop.now()), this::wake);
      }
    }
  }

  private void continueStopping() {
    Runnable done = finished;
    if (done == null) {
      return;
    }
    if (job == null && writer.begun() && linkState == LinkState.UP) {
      link.workWaiting(true);
    } else if (job == null || (job instanceof Job.Read<A> && onlineState.offline())) {
      finished = null;
      done.run();
    }
  }

  /**
   * If the port leads elsewhere, the device is another one, and nothing meant for the old one may
   * reach it. The declaration makes the point database drop its values and waiting writes at once.
   */
  private void followPort() {
    Optional<String> current = loop instanceof Lease lease ? lease.endpoint() : Optional.empty();
    if (current.isEmpty() || current.equals(endpoint)) {
      return;
    }
    boolean moved = endpoint.isPresent();
    endpoint = current;
    if (moved) {
      writer.giveUp("its port was changed to lead to another device");
      verifier.forgetDevice();
      device.pointStates().forgetDevice();
      reader.replan();
      reader.restart();
      declare();
    }
  }
}
