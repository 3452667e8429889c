package io.ferrule.polling;

import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Lease;
import java.time.Duration;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * The protocol that a master uses with one device on a half-duplex line; see {@link
 * HalfDuplexLink}. All methods but {@link #describe} and {@link #check} are called on the port's
 * loop.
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

  /** Called when the device starts. It may take the note that the lease's last holder left. */
  default void start(Lease lease) {}

  /** Called when the device stops. It may leave a note for the lease's next holder. */
  default void stop(Lease lease) {}

  /** Decodes a traced frame as text. It must use no state. */
  default String describe(boolean sent, byte[] frame) {
    return "";
  }
}
