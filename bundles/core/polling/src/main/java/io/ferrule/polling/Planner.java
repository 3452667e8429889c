package io.ferrule.polling;

import io.ferrule.api.point.Value;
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
   * The value that a read returns after a successful write, with rounding; empty if that is not
   * known.
   */
  default Optional<Value> readsBackAs(Command<A> command) {
    return Optional.ofNullable(command.value());
  }
}
