package io.ferrule.polling.device;

import io.ferrule.api.event.Bus;
import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import io.ferrule.polling.Command;
import io.ferrule.polling.Link;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * The state that a running device's reads and writes share.
 *
 * @param abandoned set when the driver is stopped in the middle of a job; that job's failure is
 *     then not counted against the device
 */
public record DeviceContext<A>(
    String name,
    PollSettings settings,
    Link<A> link,
    PointStates<A> pointStates,
    OnlineState onlineState,
    PointHealth pointHealth,
    Bus bus,
    AtomicBoolean abandoned) {

  /** Records a reply to a request that was sent at {@code askedAt}. */
  public void answered(long askedAt) {
    if (onlineState.offline()) {
      pointStates.forgetValues();
    }
    onlineState.answered(link.loop().now() - askedAt);
  }

  /**
   * Records the result of a write that was sent at {@code askedAt}; true if it went on the wire.
   */
  public boolean recordWrite(List<Command<A>> commands, WriteResult result, long askedAt) {
    long now = link.loop().now();
    Outcome outcome = result.outcome();
    if (outcome == Outcome.CONFIRMED || outcome == Outcome.REJECTED) {
      answered(askedAt);
    } else if (outcome != Outcome.UNKNOWN) {
      return false;
    } else if (!abandoned.get()) {
      onlineState.unanswered(result.reason(), now);
    }
    onlineState.statistics().count("writes");
    commands.forEach(
        command -> pointStates.written(link, command, outcome == Outcome.CONFIRMED, now));
    return true;
  }
}
