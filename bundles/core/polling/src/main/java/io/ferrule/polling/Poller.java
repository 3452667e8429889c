package io.ferrule.polling;

import io.ferrule.api.config.ReadTrial;
import io.ferrule.api.config.Status;
import io.ferrule.api.event.Bus;
import io.ferrule.api.event.Declaration;
import io.ferrule.api.event.RefreshRequest;
import io.ferrule.api.event.WriteGate;
import io.ferrule.api.event.WriteRequest;
import io.ferrule.api.port.Loop;
import io.ferrule.api.port.Loop.Timer;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Runs one device, a job at a time and writes first. All its state belongs to the port's loop. */
final class Poller<A> implements Work<A> {
  /** A link may be down this long, or the device's timeout, before the device is offline. */
  private static final Duration LEAST_GRACE = Duration.ofSeconds(1);

  /** How many writes in a row may go ahead of a read that is due. */
  private static final int MOST_OVERTAKING = 4;

  private enum Reach {
    UP,
    /** Down, but not for long yet: requests wait. */
    DOWN,
    /** Down for too long: requests fail at once. */
    LOST
  }

  private final String pid;
  private final DevicePlan<A> plan;
  private final PollSettings settings;
  private final Device<A> device;
  private final Health health;
  private final Link<A> link;
  private final Loop loop;
  private final Reads<A> reads;
  private final Reader<A> reader;
  private final Writer<A> writer;
  private final Verifier<A> verifier;
  private Reach reach = Reach.DOWN;
  private String whyDown = "the link has not come up";
  private Timer grace = Timer.NONE;
  private Timer alarm = Timer.NONE;
  private @Nullable Job<A> job;
  private @Nullable Follower<A> follower;
  private int overtaken;
  private boolean offlineAtAsking;
  private boolean stopping;
  private @Nullable Runnable finished;

  Poller(
      String name, String pid, DevicePlan<A> plan, PollSettings settings, Bus bus, WriteGate gate) {
    this.pid = pid;
    this.plan = plan;
    this.settings = settings;
    health = new Health(name, settings, bus);
    link = plan.link().apply(this);
    loop = link.loop();
    Ledger<A> ledger = new Ledger<>(plan.fieldPoints());
    device = new Device<>(name, settings, link, ledger, health, bus, new AtomicBoolean());
    reads = new Reads<>(plan.fieldPoints(), settings, ledger, link, bus, loop.now());
    verifier = new Verifier<>(device, this::readBack, this::jobEnded);
    reader = new Reader<>(device, reads, verifier, this::jobEnded);
    writer = new Writer<>(device, gate, this::written, this::jobEnded);
  }

  String name() {
    return device.name();
  }

  DevicePlan<A> plan() {
    return plan;
  }

  Status status() {
    return health.status();
  }

  void onLoop(Runnable task) {
    loop.execute(task);
  }

  /** Not on the loop, so that the points are declared when the driver's {@code run} returns. */
  void start() {
    device.bus().send(declaration());
    loop.execute(
        () -> {
          startGrace();
          link.start();
        });
  }

  void declare() {
    device.bus().send(declaration());
    health.publishAgain();
  }

  void write(WriteRequest request) {
    request.writes().forEach(verifier::asked);
    writer.add(request);
    wake();
  }

  void refresh(RefreshRequest request) {
    reads.add(request, loop.now());
    wake();
  }

  void tryRead(List<FieldPoint<A>> group, CompletableFuture<ReadTrial> result) {
    reader.addTrial(group, result);
    wake();
  }

  /** Takes on nothing new, and runs {@code done} when no answer is worth waiting for. */
  void finish(Runnable done) {
    stopping = true;
    finished = done;
    grace.cancel();
    wake();
  }

  /** Gives up what is still under way. Refreshes stay unanswered, for the next driver. */
  void leave(Runnable done) {
    stopping = true;
    device.left().set(true);
    if (job != null) {
      job.noReply("the driver was stopped before the device answered");
    }
    writer.giveUp("the driver was stopped");
    reader.failTrials("the driver was stopped");
    link.stop(done);
  }

  void close() {
    link.close();
  }

  @Override
  public Optional<Job<A>> next() {
    if (job != null || reach != Reach.UP) {
      return Optional.empty();
    }
    Optional<Job<A>> next = stopping ? writer.next(false) : choose();
    job = next.orElse(null);
    offlineAtAsking = health.offline();
    if (job == null) {
      loop.execute(this::wake);
    }
    return next;
  }

  @Override
  public Optional<Job.Read<A>> following() {
    if (job == null
        || follower != null
        || reach != Reach.UP
        || stopping
        || writer.wanted()
        || verifier.wanted()) {
      return Optional.empty();
    }
    follower = reader.after(job).orElse(null);
    return Optional.ofNullable(follower);
  }

  /** Writes go first, but a master that never stops writing must not turn the readings stale. */
  private Optional<Job<A>> choose() {
    if (overtaken >= MOST_OVERTAKING && !writer.begun()) {
      return nextRead().or(() -> writer.next(true));
    }
    Optional<Job<A>> write = writer.next(true);
    if (write.isPresent() && readIsDue()) {
      overtaken++;
    }
    return write.or(this::nextRead);
  }

  private Optional<Job<A>> nextRead() {
    overtaken = 0;
    return verifier.next().or(reader::next);
  }

  private boolean readIsDue() {
    OptionalLong due = reader.dueAt();
    return verifier.wanted() || (due.isPresent() && due.getAsLong() - loop.now() <= 0);
  }

  @Override
  public void up() {
    if (reach != Reach.UP) {
      reach = Reach.UP;
      grace.cancel();
      health.probeNow(loop.now());
    }
    loop.execute(this::wake);
  }

  @Override
  public void down(String why) {
    whyDown = why;
    if (reach == Reach.UP) {
      reach = Reach.DOWN;
      verifier.cancel();
      startGrace();
    } else if (reach == Reach.LOST) {
      lost();
    }
  }

  @Override
  public void replan() {
    reader.replan();
  }

  @Override
  public void warn(String message) {
    health.warn(message);
  }

  @Override
  public void count(String figure) {
    health.figures().count(figure);
  }

  private void startGrace() {
    if (!stopping) {
      grace = loop.schedule(PollSettings.longer(LEAST_GRACE, settings.timeout()), this::lost);
    }
  }

  private void lost() {
    if (!stopping) {
      reach = Reach.LOST;
      health.unreachable(whyDown, loop.now());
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
    if (watched && !health.offline()) {
      reads.readBack(point);
    }
  }

  private void jobEnded() {
    job = follower != null && follower.leadsOrDrops() ? follower : null;
    follower = null;
    if (offlineAtAsking && !health.offline()) {
      reader.restart();
    }
    loop.execute(this::wake);
  }

  /** Looks at what there is to do, and tells the link now or sets the alarm. */
  private void wake() {
    alarm.cancel();
    if (stopping) {
      windDown();
    } else if (job == null && reach == Reach.LOST) {
      writer.giveUp(whyDown);
      writer.failWaiting(whyDown);
      reads.failAll(whyDown);
      reader.failTrials(whyDown);
    } else if (job == null && reach == Reach.UP) {
      OptionalLong due = reader.dueAt();
      if (writer.wanted() || readIsDue()) {
        // A read that is owed goes at once, when it is least likely to hold up the next write.
        link.workWaiting(writer.wanted() || overtaken >= MOST_OVERTAKING);
      } else if (due.isPresent()) {
        alarm = loop.schedule(Duration.ofNanos(due.getAsLong() - loop.now()), this::wake);
      }
    }
  }

  private void windDown() {
    Runnable done = finished;
    if (done == null) {
      return;
    }
    if (job == null && writer.begun() && reach == Reach.UP) {
      link.workWaiting(true);
    } else if (job == null || (job instanceof Job.Read<A> && health.offline())) {
      finished = null;
      done.run();
    }
  }

  private Declaration declaration() {
    List<Declaration.Point> points =
        plan.fieldPoints().stream()
            .map(
                point ->
                    new Declaration.Point(
                        point.info(),
                        settings.intervalOf(point).onDemand(),
                        settings.staleAfter(point)))
            .toList();
    Duration shortest =
        plan.fieldPoints().stream()
            .flatMap(point -> settings.intervalOf(point).period().stream())
            .min(Comparator.naturalOrder())
            .orElse(Duration.ZERO);
    String source = (plan.use().port() + " " + plan.use().address()).strip();
    return new Declaration(
        name(),
        pid,
        plan.use().port(),
        source,
        points,
        settings.maxAge(),
        settings.timeoutAfter(shortest),
        plan.releases());
  }
}
