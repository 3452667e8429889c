package io.ferrule.modbus.bridge.line;

import io.ferrule.modbus.ExceptionCode;
import io.ferrule.modbus.bridge.request.BridgedRequest;
import io.ferrule.modbus.bridge.status.BridgeCounter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The requests that wait for the line, oldest first. Each master has at most one here, so masters
 * take turns. Use it on the line's loop.
 */
final class RequestQueue {
  private final LineContext line;
  private final List<BridgedRequest> waiting = new ArrayList<>();

  /** Those that had to wait for a late reply in the last turn. */
  private final Set<BridgedRequest> held = new HashSet<>();

  /** The units that answered their last request. */
  private final BitSet answering = new BitSet();

  /** The units that are taken to be absent: they missed their first request, or two in a row. */
  private final BitSet absent = new BitSet();

  RequestQueue(LineContext line) {
    this.line = line;
  }

  void add(BridgedRequest request) {
    waiting.removeIf(withdrawn -> withdrawn.claimed().get());
    waiting.add(request);
  }

  boolean isEmpty() {
    return waiting.stream().allMatch(request -> request.claimed().get());
  }

  /**
   * The oldest request whose reply cannot be confused with a late one. It is not claimed yet. Ask
   * only in a turn: at other times, a request that is just being answered would count as late.
   */
  Optional<BridgedRequest> next() {
    expire();
    held.clear();
    for (BridgedRequest request : waiting) {
      if (line.openRequests().clearOrReserve(request.frame().unit(), request.frame().function())) {
        return Optional.of(request);
      }
      held.add(request);
    }
    return Optional.empty();
  }

  void ended(int unit, boolean answered) {
    absent.set(unit, !answered && !answering.get(unit));
    answering.set(unit, answered);
  }

  /** Answers the requests that cannot be sent in time. */
  void expire() {
    waiting.removeIf(withdrawn -> withdrawn.claimed().get());
    for (BridgedRequest request : List.copyOf(waiting)) {
      reasonToGiveUp(request).ifPresent(why -> giveUp(request, why));
    }
    waiting.removeIf(withdrawn -> withdrawn.claimed().get());
  }

  void giveUp(BridgedRequest request, String why) {
    if (request.claim()) {
      line.reporter().failed(BridgeCounter.NOT_SENT, request, "not sent: " + why);
      request
          .answer()
          .accept(ExceptionCode.GATEWAY_TARGET_FAILED_TO_RESPOND.reply(request.frame().function()));
    }
  }

  /** A master hears of a dead line or an absent unit after one timeout, as if it had been asked. */
  private Optional<String> reasonToGiveUp(BridgedRequest request) {
    long waited = line.lease().now() - request.askedAt();
    boolean expired = waited >= line.settings().queueTimeout().toNanos();
    if (!expired && waited < line.settings().timeout().toNanos()) {
      return Optional.empty();
    }
    Optional<String> trouble = line.lease().trouble();
    if (trouble.isPresent()) {
      return trouble;
    }
    if ((expired || absent.get(request.frame().unit())) && held.contains(request)) {
      return Optional.of(
          "it did not answer an earlier request, and may still; check the unit, or raise timeout");
    }
    return expired
        ? Optional.of("the line was busy for too long; poll less often, or raise queue.timeout")
        : Optional.empty();
  }
}
