package io.ferrule.polling.device;

/** The base of all jobs: a job ends only once, and the poller is always told. */
public abstract class AbstractJob {
  private final Runnable jobEnded;
  private boolean ended;

  public AbstractJob(Runnable jobEnded) {
    this.jobEnded = jobEnded;
  }

  public final boolean ended() {
    return ended;
  }

  public final void end(Runnable outcome) {
    if (!ended) {
      ended = true;
      try {
        outcome.run();
      } finally {
        jobEnded.run();
      }
    }
  }
}
