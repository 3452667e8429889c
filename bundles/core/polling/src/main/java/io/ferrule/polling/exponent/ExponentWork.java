package io.ferrule.polling.exponent;

import static java.util.Objects.requireNonNull;

import io.ferrule.polling.Job;
import io.ferrule.polling.Link;
import io.ferrule.polling.Work;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The poller as a driver's link sees it, for a device that has exponents. Each of the poller's
 * reads becomes one or more requests, which the link takes as jobs of their own.
 */
final class ExponentWork<A> implements Work<A> {
  private final Exponents<A> exponents;
  private final Work<A> poller;
  private final ExponentRead.History history = new ExponentRead.History();
  private @Nullable Link<A> driver;
  private @Nullable ExponentRead<A> read;
  private Optional<String> whyDown = Optional.empty();

  ExponentWork(Exponents<A> exponents, Work<A> poller) {
    this.exponents = exponents;
    this.poller = poller;
  }

  void attach(Link<A> link) {
    driver = link;
  }

  @Override
  public Optional<Job<A>> next() {
    if (read != null && !read.ended()) {
      return whyDown.isEmpty() ? read.takeRequest() : Optional.empty();
    }
    Optional<Job<A>> job = poller.next();
    if (job.orElse(null) instanceof Job.Read<A> wanted) {
      read =
          new ExponentRead<>(wanted, exponents, requireNonNull(driver), history, this::resumeSoon);
      return read.takeRequest();
    }
    return job;
  }

  /** No read is sent ahead, as it could come between a value and its exponent. */
  @Override
  public Optional<Job.Read<A>> following() {
    return Optional.empty();
  }

  @Override
  public void up() {
    whyDown = Optional.empty();
    poller.up();
    resumeSoon();
  }

  @Override
  public void down(String why) {
    whyDown = Optional.of(why);
    poller.down(why);
    resumeSoon();
  }

  @Override
  public void replan() {
    poller.replan();
  }

  @Override
  public void warn(String message) {
    poller.warn(message);
  }

  @Override
  public void count(String statistic) {
    poller.count(statistic);
  }

  /** A link must not be woken from within a call of its own. */
  private void resumeSoon() {
    requireNonNull(driver).loop().execute(this::resume);
  }

  private void resume() {
    if (read != null && read.hasRequest()) {
      whyDown.ifPresentOrElse(read::giveUp, () -> requireNonNull(driver).workWaiting(false));
    }
  }
}
