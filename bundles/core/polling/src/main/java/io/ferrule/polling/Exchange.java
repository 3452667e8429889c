package io.ferrule.polling;

import org.osgi.annotation.versioning.ConsumerType;

/** A job in progress on a {@link Line}. It is not called again after the job has ended. */
@ConsumerType
public interface Exchange {

  /**
   * More bytes are in the line's channel. Takes whole frames, and leaves an incomplete one there.
   */
  void received();

  /** The timeout has passed. Must end the job, send again or listen again. */
  void timedOut();
}
