package io.ferrule.polling;

import io.ferrule.api.event.Bus;
import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * What a running device's reads and writes have in common.
 *
 * @param left set once the driver gives up what is under way, which then says nothing of the device
 */
record Device<A>(
    String name,
    PollSettings settings,
    Link<A> link,
    Ledger<A> ledger,
    Health health,
    Bus bus,
    AtomicBoolean left) {

  /** The device has answered a request that began then. */
  void answered(long askedAt) {
    if (health.offline()) {
      ledger.forgetValues();
    }
    health.answered(link.loop().now() - askedAt);
  }

  /** Books how a write that began then has ended; true if it went on the wire. */
  boolean wrote(List<Command<A>> commands, WriteResult result, long askedAt) {
    long now = link.loop().now();
    Outcome outcome = result.outcome();
    if (outcome == Outcome.CONFIRMED || outcome == Outcome.REJECTED) {
      answered(askedAt);
    } else if (outcome != Outcome.UNKNOWN) {
      return false;
    } else if (!left.get()) {
      health.unanswered(result.reason(), now);
    }
    health.figures().count("writes");
    commands.forEach(command -> ledger.written(link, command, outcome == Outcome.CONFIRMED, now));
    return true;
  }
}
