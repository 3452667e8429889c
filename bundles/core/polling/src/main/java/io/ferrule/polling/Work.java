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
   * The most urgent job, which is to be sent now: pulling a write uses up its one chance. Empty if
   * none is due any more, or one is under way.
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

  /** The device's limits have changed, so that reads must be grouped anew. */
  void replan();

  /** Shows in the device's status, and once in the log; "" takes it back. */
  void warn(String message);

  /** Adds one to a figure of the device's status, such as {@code bad-frames}. */
  void count(String statistic);
}
