package io.ferrule.ppi;

import io.ferrule.s7.Job;
import io.ferrule.s7.Reply;

/** What is wanted of one {@link PpiExchange}. Exactly one of its endings is called. */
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

  /** The PLC has surely not taken it. */
  void notTaken(String why);

  /** The PLC may have taken it. */
  void unanswered(String why);
}
