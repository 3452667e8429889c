package io.ferrule.polling;

import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/**
 * A device as its {@link Link} sees it. Use it on the loop only, and not before the link's start.
 *
 * @param <A> the driver's address
 */
@ProviderType
public interface Work<A> {

  /**
   * Takes the most urgent job, which must be sent now: a write is never handed out twice. Empty if
   * no job is due any more, or one is in progress.
   */
  Optional<Job<A>> next();

  /**
   * The read that comes after the one under way, for a link that can send it while the reply to
   * that one is still arriving. Empty if anything else could be next, such as a write. It takes the
   * other's place if the other is answered first; if not, it is ended and its reply is ignored.
   */
  default Optional<Job.Read<A>> following() {
    return Optional.empty();
  }

  /** Requests can be sent. */
  void up();

  /**
   * Requests cannot be sent. If that lasts for the device's timeout, it goes offline. The link
   * still ends a job that is under way.
   *
   * @param why the cause and what to try; call again when it changes
   */
  void down(String why);

  /** The device's limits have changed, so its reads must be grouped again. */
  void replan();

  /** Shows a warning in the device's status, and once in the log; "" clears it. */
  void warn(String message);

  /** Adds one to a statistic of the device's status, such as {@code bad-frames}. */
  void count(String statistic);
}
