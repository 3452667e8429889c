package io.ferrule.polling;

import org.osgi.annotation.versioning.ConsumerType;

/** A job under way on a {@link Line}. It hears no more once the job has ended. */
@ConsumerType
public interface Exchange {

  /** More bytes wait in the line's channel. Takes whole frames, and leaves part of one. */
  void received();

  /** The time for an answer is over. Either ends the job, or sends or listens again. */
  void timedOut();
}
