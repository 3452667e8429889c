package io.ferrule.polling.device;

/** What all jobs share: only the first ending counts, and the poller always hears of it. */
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
