package io.ferrule.polling;

/** What all jobs share: only the first ending counts, and the poller always hears of it. */
abstract class Ending {
  private final Runnable jobEnded;
  private boolean ended;

  Ending(Runnable jobEnded) {
    this.jobEnded = jobEnded;
  }

  public final boolean ended() {
    return ended;
  }

  final void end(Runnable outcome) {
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
