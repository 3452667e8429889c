package io.ferrule.ppi;

import io.ferrule.s7.Job;
import io.ferrule.s7.Reply;

/**
 * One S7 job for a {@link PpiExchange} to send. Exactly one of its four result methods is called.
 */
interface S7Operation {
  /** The job to send, with a reference that has not been used. */
  Job job(int reference);

  /** Whether the job may still be sent, or sent again after a refusal. */
  default boolean wanted() {
    return true;
  }

  /** The reply, which is known to answer the job. */
  void replied(Reply reply);

  /** The link layer refused it for good. */
  void refused(String why);

  /** The PLC has certainly not accepted it. */
  void notTaken(String why);

  /** No reply came, and the PLC may have accepted it. */
  void unanswered(String why);
}
