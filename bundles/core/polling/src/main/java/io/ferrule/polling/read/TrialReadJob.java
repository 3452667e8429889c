package io.ferrule.polling.read;

import io.ferrule.api.config.ReadTrial;
import io.ferrule.api.event.Sample;
import io.ferrule.api.port.Loop;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Job;
import io.ferrule.polling.device.AbstractJob;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** One planned read, sent once as a test for the user. It changes no point and no statistic. */
public final class TrialReadJob<A> extends AbstractJob implements Job.Read<A> {
  private final List<FieldPoint<A>> points;
  private final CompletableFuture<ReadTrial> result;
  private final Loop loop;
  private final Consumer<Duration> pause;
  private final long askedAt;

  TrialReadJob(
      List<FieldPoint<A>> points,
      CompletableFuture<ReadTrial> result,
      Loop loop,
      Consumer<Duration> pause,
      Runnable jobEnded) {
    super(jobEnded);
    this.points = points;
    this.result = result;
    this.loop = loop;
    this.pause = pause;
    this.askedAt = loop.now();
  }

  public static ReadTrial unsent(String why) {
    return new ReadTrial(why, Duration.ZERO);
  }

  @Override
  public List<FieldPoint<A>> points() {
    return points;
  }

  @Override
  public void answered(List<Sample> samples) {
    failed("");
  }

  @Override
  public void refused(String why) {
    failed(why);
  }

  @Override
  public void busy(String why) {
    failed(why);
  }

  @Override
  public void noReply(String why) {
    failed(why);
  }

  @Override
  public void again() {
    failed("the device does not accept this read as planned; polling adapts the request by itself");
  }

  @Override
  public void failed(String why) {
    end(() -> result.complete(new ReadTrial(why, Duration.ofNanos(loop.now() - askedAt))));
  }

  @Override
  public void postpone(Duration time) {
    end(() -> pause.accept(time));
  }
}
