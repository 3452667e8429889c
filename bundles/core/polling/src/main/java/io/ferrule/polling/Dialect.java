package io.ferrule.polling;

import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Lease;
import java.time.Duration;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * What a master says to one device on a half-duplex line; see {@link HalfDuplexLink}. All but
 * {@link #describe} are called on the port's loop.
 *
 * @param <A> the driver's address
 */
@ConsumerType
public interface Dialect<A> extends Planner<A> {

  /** Sends a job's first frame, or ends the job. The line is idle, and is ours until it ends. */
  Exchange begin(Job<A> job, Line line);

  /** The device has been given the line, and may {@link Lease#tune} it. */
  default void turn(Lease lease) {}

  /** How long the line must be idle before each of our frames. */
  Duration gap(Channel channel);

  /** How long nobody may use the line after a job that timed out, in case its reply comes late. */
  Duration quietAfterTimeout();

  /** Sees bytes that came between exchanges, such as a late reply. What it leaves is dropped. */
  default void leftovers(Channel channel) {}

  /** The device starts; a note of the lease's last holder can be taken now. */
  default void start(Lease lease) {}

  /** The device stops; a note can be left now. */
  default void stop(Lease lease) {}

  /** Puts a traced frame in words, using no state. */
  default String describe(boolean sent, byte[] frame) {
    return "";
  }
}
