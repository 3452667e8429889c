package io.ferrule.polling.exponent;

import io.ferrule.api.event.Sample;
import io.ferrule.api.point.Value;
import io.ferrule.api.port.Loop;
import io.ferrule.mapping.BadInput;
import io.ferrule.polling.Command;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Link;
import io.ferrule.polling.Work;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** A driver's link as the poller sees it, for a device that has exponents. */
public final class ExponentLink<A> implements Link<A> {
  private final Exponents<A> exponents;
  private final Link<A> driver;

  public ExponentLink(
      Exponents<A> exponents, Work<A> poller, Function<Work<A>, Link<A>> driverLink) {
    this.exponents = exponents;
    ExponentWork<A> work = new ExponentWork<>(exponents, poller);
    this.driver = driverLink.apply(work);
    work.attach(driver);
  }

  @Override
  public List<List<FieldPoint<A>>> planReads(List<FieldPoint<A>> points) {
    return exponents.planReads(driver, points);
  }

  @Override
  public List<List<Command<A>>> planWrites(List<Command<A>> commands) {
    return driver.planWrites(commands);
  }

  @Override
  public boolean writesTogether() {
    return driver.writesTogether();
  }

  @Override
  public Optional<Value> readsBackAs(Command<A> command) {
    return driver.readsBackAs(command);
  }

  @Override
  public void check(Command<A> command) throws BadInput {
    driver.check(command);
  }

  @Override
  public boolean overlap(FieldPoint<A> one, FieldPoint<A> other) {
    return driver.overlap(one, other);
  }

  @Override
  public boolean isNormalFault(Sample sample) {
    return driver.isNormalFault(sample);
  }

  @Override
  public boolean writtenByOthersSince(long time) {
    return driver.writtenByOthersSince(time);
  }

  @Override
  public Loop loop() {
    return driver.loop();
  }

  @Override
  public void start() {
    driver.start();
  }

  @Override
  public void workWaiting(boolean urgent) {
    driver.workWaiting(urgent);
  }

  @Override
  public void stop(Runnable done) {
    driver.stop(done);
  }

  @Override
  public void close() {
    driver.close();
  }
}
