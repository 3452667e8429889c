package io.ferrule.polling;

import io.ferrule.api.event.Sample;
import java.time.Duration;
import java.util.List;

/**
 * A read that was sent before the one ahead of it had ended. It becomes the device's job only if
 * that one is answered first. Otherwise nothing that comes of it counts, and it is asked again.
 */
final class Follower<A> implements Job.Read<A> {
  private enum State {
    BEHIND,
    LEADING,
    DROPPED
  }

  private final Job.Read<A> read;
  private State state = State.BEHIND;

  Follower(Job.Read<A> read) {
    this.read = read;
  }

  Job.Read<A> read() {
    return read;
  }

  /** The read ahead of it has been answered. */
  void lead() {
    if (state == State.BEHIND) {
      state = State.LEADING;
    }
  }

  /** Whether it leads. If not, it never will. */
  boolean leadsOrDrops() {
    if (state == State.BEHIND) {
      state = State.DROPPED;
    }
    return state == State.LEADING;
  }

  @Override
  public List<FieldPoint<A>> points() {
    return read.points();
  }

  @Override
  public boolean ended() {
    return state == State.DROPPED || read.ended();
  }

  @Override
  public void answered(List<Sample> samples) {
    end(() -> read.answered(samples));
  }

  @Override
  public void refused(String why) {
    end(() -> read.refused(why));
  }

  @Override
  public void failed(String why) {
    end(() -> read.failed(why));
  }

  @Override
  public void busy(String why) {
    end(() -> read.busy(why));
  }

  @Override
  public void postpone(Duration time) {
    end(() -> read.postpone(time));
  }

  @Override
  public void again() {
    end(read::again);
  }

  @Override
  public void noReply(String why) {
    end(() -> read.noReply(why));
  }

  private void end(Runnable ending) {
    if (leadsOrDrops()) {
      ending.run();
    }
  }
}
