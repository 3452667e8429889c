package io.ferrule.modbus.server;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Why a server last refused a request, which a master cannot show. Record on one thread; any thread
 * may ask.
 */
public final class RecentRefusal {
  private static final long SHOWN = Duration.ofMinutes(1).toNanos();

  private volatile @Nullable RefusedRequest last;
  private @Nullable RefusedRequest logged;

  private record RefusedRequest(String why, long at) {}

  /**
   * Records a refusal, and says whether to log it. A master repeats its requests, so only a new
   * cause is logged, and at most one each minute.
   */
  public boolean recordAndCheckNew(String why, long now) {
    RefusedRequest before = last;
    RefusedRequest refused = new RefusedRequest(why, now);
    last = refused;
    boolean afterPause = before == null || now - before.at() >= SHOWN;
    if (logged == null || afterPause || (now - logged.at() >= SHOWN && !why.equals(logged.why()))) {
      logged = refused;
      return true;
    }
    return false;
  }

  /** The cause of the last refusal, if that was within a minute. */
  public Optional<String> shown(long now) {
    return Optional.ofNullable(last)
        .filter(refused -> now - refused.at() < SHOWN)
        .map(RefusedRequest::why);
  }
}
