package io.ferrule.polling.read;

import io.ferrule.api.event.Sample;
import io.ferrule.api.port.Loop;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Job;
import io.ferrule.polling.SingleRead;
import io.ferrule.polling.device.AbstractJob;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * One read that is sent once, as a test or for a discovery. It changes no point and no statistic.
 */
public final class TrialReadJob<A> extends AbstractJob implements Job.Read<A> {
  private final List<FieldPoint<A>> points;
  private final CompletableFuture<SingleRead> result;
  private final Loop loop;
  private final Consumer<Duration> pause;
  private final long askedAt;

  TrialReadJob(
      List<FieldPoint<A>> points,
      CompletableFuture<SingleRead> result,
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

  public static SingleRead unsent(String why) {
    return new SingleRead(List.of(), why, false, Duration.ZERO);
  }

  @Override
  public List<FieldPoint<A>> points() {
    return points;
  }

  @Override
  public void answered(List<Sample> samples) {
    complete(samples, "", false);
  }

  @Override
  public void refused(String why) {
    complete(List.of(), why, true);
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
    complete(List.of(), why, false);
  }

  @Override
  public void postpone(Duration time) {
    end(() -> pause.accept(time));
  }

  private void complete(List<Sample> samples, String failure, boolean refused) {
    Duration time = Duration.ofNanos(loop.now() - askedAt);
    end(() -> result.complete(new SingleRead(samples, failure, refused, time)));
  }
}
