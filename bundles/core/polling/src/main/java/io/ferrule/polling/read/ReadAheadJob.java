package io.ferrule.polling.read;

import io.ferrule.api.event.Sample;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Job;
import java.time.Duration;
import java.util.List;

/**
 * A read that was sent before the previous one had ended. It becomes the device's current job only
 * if the previous one is answered first. Otherwise its result is ignored, and it is sent again.
 */
public final class ReadAheadJob<A> implements Job.Read<A> {
  private enum Position {
    BEHIND,
    LEADING,
    DROPPED
  }

  private final Job.Read<A> read;
  private Position state = Position.BEHIND;

  ReadAheadJob(Job.Read<A> read) {
    this.read = read;
  }

  Job.Read<A> read() {
    return read;
  }

  /** The read ahead of it has been answered. */
  void promote() {
    if (state == Position.BEHIND) {
      state = Position.LEADING;
    }
  }

  /** Whether it has been promoted to the current job. If not, it is dropped for good. */
  public boolean confirmOrDrop() {
    if (state == Position.BEHIND) {
      state = Position.DROPPED;
    }
    return state == Position.LEADING;
  }

  @Override
  public List<FieldPoint<A>> points() {
    return read.points();
  }

  @Override
  public boolean ended() {
    return state == Position.DROPPED || read.ended();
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
    if (confirmOrDrop()) {
      ending.run();
    }
  }
}
