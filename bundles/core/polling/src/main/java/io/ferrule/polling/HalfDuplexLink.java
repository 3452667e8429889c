package io.ferrule.polling;

import io.ferrule.api.event.Sample;
import io.ferrule.api.point.Value;
import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Lease;
import io.ferrule.api.port.Loop;
import io.ferrule.api.port.Loop.Timer;
import io.ferrule.api.port.Receiver;
import io.ferrule.mapping.BadInput;
import io.ferrule.polling.engine.HalfDuplexTurn;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The link of a device that shares a line with others: one job in each turn.
 *
 * @param <A> the driver's address
 */
public final class HalfDuplexLink<A> implements Link<A> {
  private static final Duration TROUBLE_CHECK_INTERVAL = Duration.ofMillis(900);

  private final Lease lease;
  private final Work<A> work;
  private final Duration timeout;
  private final Dialect<A> dialect;
  private final List<Channel> open = new ArrayList<>();
  private @Nullable HalfDuplexTurn<A> turn;
  private Timer troubleTimer = Timer.NONE;

  /** Takes over a shared lease that has not been started. */
  public HalfDuplexLink(Lease lease, Work<A> work, Schedule schedule, Dialect<A> dialect) {
    this.lease = lease;
    this.work = work;
    this.timeout = schedule.timeout();
    this.dialect = dialect;
  }

  @Override
  public Loop loop() {
    return lease;
  }

  @Override
  public List<List<FieldPoint<A>>> planReads(List<FieldPoint<A>> points) {
    return dialect.planReads(points);
  }

  @Override
  public List<List<Command<A>>> planWrites(List<Command<A>> commands) {
    return dialect.planWrites(commands);
  }

  @Override
  public boolean writesTogether() {
    return dialect.writesTogether();
  }

  @Override
  public Optional<Value> readsBackAs(Command<A> command) {
    return dialect.readsBackAs(command);
  }

  @Override
  public void check(Command<A> command) throws BadInput {
    dialect.check(command);
  }

  @Override
  public boolean overlap(FieldPoint<A> one, FieldPoint<A> other) {
    return dialect.overlap(one, other);
  }

  @Override
  public boolean isNormalFault(Sample sample) {
    return dialect.isNormalFault(sample);
  }

  @Override
  public boolean writtenByOthersSince(long time) {
    return dialect.writtenByOthersSince(time);
  }

  @Override
  public void start() {
    dialect.start(lease);
    reportTrouble();
    lease.start(new LeaseReceiver());
  }

  @Override
  public void workWaiting(boolean urgent) {
    // A turn that is still waiting for an idle line pulls the most urgent job anyway.
    if (turn == null || turn.over()) {
      lease.requestTurn(urgent);
    }
  }

  @Override
  public void stop(Runnable done) {
    troubleTimer.cancel();
    if (turn != null) {
      turn.abandon("the driver was stopped");
    }
    dialect.stop(lease);
    done.run();
  }

  @Override
  public void close() {
    lease.close();
  }

  /** A lease does not report when the cause of its trouble changes, so this checks periodically. */
  private void reportTrouble() {
    work.down(lease.trouble().orElse("the port is not open yet"));
    troubleTimer = lease.schedule(TROUBLE_CHECK_INTERVAL, this::reportTrouble);
  }

  private final class LeaseReceiver implements Receiver {
    @Override
    public void opened(Channel channel) {
      open.add(channel);
      troubleTimer.cancel();
      work.up();
    }

    @Override
    public void closed(Channel channel, String why) {
      if (turn != null && turn.uses(channel)) {
        turn.abandon(channel.label() + " closed: " + why);
      }
      if (open.remove(channel) && open.isEmpty()) {
        reportTrouble();
      }
    }

    @Override
    public void turn(Channel channel) {
      dialect.turn(lease);
      turn = new HalfDuplexTurn<>(lease, channel, work, dialect, timeout);
      turn.start();
    }

    @Override
    public void received(Channel channel) {
      if (turn != null && turn.uses(channel)) {
        turn.received();
      }
    }

    @Override
    public String describe(boolean sent, byte[] frame) {
      return dialect.describe(sent, frame);
    }
  }
}
