package io.ferrule.polling;

import io.ferrule.api.event.Sample;
import io.ferrule.api.point.Value;
import io.ferrule.mapping.BadInput;
import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Says which points go together in one request. Called on the port's loop.
 *
 * @param <A> the driver's address
 */
@ConsumerType
public interface Planner<A> {

  /**
   * Puts each point in exactly one group. Polls are planned once, and again after {@link
   * Work#replan}; a read on demand is planned for just the points that are wanted.
   */
  List<List<FieldPoint<A>>> planReads(List<FieldPoint<A>> points);

  /** Splits the commands of one write into requests, keeping their order. */
  default List<List<Command<A>>> planWrites(List<Command<A>> commands) {
    return commands.stream().map(List::of).toList();
  }

  /**
   * Whether the device needs each request of {@link #planWrites} whole. A value that has not
   * changed is then left out only if all the values of its request are.
   */
  default boolean writesTogether() {
    return false;
  }

  /**
   * The value that a read returns after a successful write, with rounding; empty if that is not
   * known.
   */
  default Optional<Value> readsBackAs(Command<A> command) {
    return Optional.ofNullable(command.value());
  }

  /**
   * Refuses a value that cannot be encoded. Every value of a write is checked before any is sent.
   * Unlike the other methods, it is called on any thread, also after the device has stopped, so it
   * must use no state.
   */
  default void check(Command<A> command) throws BadInput {}

  /**
   * Whether a write to one of two different points can change what the device holds for the other.
   */
  default boolean overlap(FieldPoint<A> one, FieldPoint<A> other) {
    return !one.info().address().isEmpty() && one.info().address().equals(other.info().address());
  }

  /**
   * Whether another user of the port may have changed the device at this time of the loop's clock,
   * or later. A value that was written before then is not known to be in the device any more.
   */
  default boolean writtenByOthersSince(long time) {
    return false;
  }

  /**
   * Whether a faulty sample is a normal state of the device, such as an input that it reports as
   * switched off. The point is not good, but the device and its port show no warning for it.
   */
  default boolean isNormalFault(Sample sample) {
    return false;
  }
}
