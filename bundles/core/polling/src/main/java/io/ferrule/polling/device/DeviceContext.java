package io.ferrule.polling.device;

import io.ferrule.api.event.Bus;
import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import io.ferrule.polling.Command;
import io.ferrule.polling.Link;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * What a running device's reads and writes have in common.
 *
 * @param abandoned set once the driver gives up what is under way, which then says nothing of the
 *     device
 */
public record DeviceContext<A>(
    String name,
    PollSettings settings,
    Link<A> link,
    PointStates<A> pointStates,
    OnlineState onlineState,
    Bus bus,
    AtomicBoolean abandoned) {

  /** The device has answered a request that began then. */
  public void answered(long askedAt) {
    if (onlineState.offline()) {
      pointStates.forgetValues();
    }
    onlineState.answered(link.loop().now() - askedAt);
  }

  /** Books how a write that began then has ended; true if it went on the wire. */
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
