package io.ferrule.transport.port;

import io.ferrule.api.port.Format;
import io.ferrule.api.port.Loop.Timer;
import io.ferrule.transport.loop.TaskScope;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gives a half-duplex line to one shared lease at a time. */
final class TurnScheduler {
  /** So that endless writes to one device leave the others a share of the line. */
  private static final int MAX_URGENT_IN_A_ROW = 4;

  private final TaskScope scope;
  private final PeerSelector peers;
  private final Runnable channelReady = this::grantSoon;
  // The leases that want a turn, oldest request first. The value is true for an urgent request.
  private final Map<PortLease, Boolean> asking = new LinkedHashMap<>();
  // Leases that were already waiting for a normal turn when they asked for an urgent one.
  private final Set<PortLease> promoted = new HashSet<>();
  private int overtaken;
  private @Nullable ActiveTurn turn;
  private long quietUntil = System.nanoTime();
  private Timer quietTimer = Timer.NONE;

  private record ActiveTurn(PortLease lease, BufferedChannel channel) {}

  TurnScheduler(TaskScope scope, PeerSelector peers) {
    this.scope = scope;
    this.peers = peers;
  }

  void request(PortLease lease, boolean urgent) {
    if (urgent && !asking.getOrDefault(lease, true)) {
      promoted.add(lease);
    }
    asking.merge(lease, urgent, Boolean::logicalOr);
    grantSoon();
  }

  void end(PortLease lease, Duration quiet) {
    if (turn != null && turn.lease() == lease) {
      peers.turnEnded(turn.channel());
      turn = null;
      quietUntil = System.nanoTime() + quiet.toNanos();
      grantSoon();
    }
  }

  boolean tune(PortLease lease, OptionalInt baud, Optional<Format> format) {
    return turn != null && turn.lease() == lease && turn.channel().tune(baud, format);
  }

  Optional<String> unknownPeer() {
    return turn == null ? Optional.empty() : peers.whyUnknown(turn.channel());
  }

  void forget(PortLease lease) {
    promoted.remove(lease);
    asking.remove(lease);
    end(lease, Duration.ZERO);
  }

  void received(BufferedChannel channel) {
    if (turn != null && turn.channel() == channel) {
      turn.lease().received(channel);
    }
  }

  void closed(BufferedChannel channel) {
    if (turn != null && turn.channel() == channel) {
      end(turn.lease(), Duration.ZERO);
    }
    grantSoon(); // a turn may have been waiting for this channel to become ready
  }

  long unusedFor(long now) {
    return turn == null && asking.isEmpty() ? Math.max(0, now - quietUntil) : 0;
  }

  void grantSoon() {
    if (turn == null && !asking.isEmpty()) {
      scope.execute(this::grant);
    }
  }

  private void grant() {
    if (turn != null) {
      return;
    }
    long quiet = quietUntil - System.nanoTime();
    if (quiet > 0) {
      quietTimer.cancel();
      quietTimer = scope.schedule(quiet, this::grant);
      return;
    }
    PortLease lease = next();
    BufferedChannel channel = peers.choose();
    if (lease != null && channel != null && channel.readyToSend(channelReady)) {
      peers.turnBegan(channel);
      overtaken = lease.equals(first(false)) ? 0 : overtaken + 1;
      if (promoted.remove(lease) && overtaken > 0) {
        asking.put(lease, false); // keep its place, or writes could starve its poll
      } else {
        asking.remove(lease);
      }
      turn = new ActiveTurn(lease, channel);
      // Apply the settings last, so that consecutive turns at the same other rate cause no
      // switching.
      channel.useOwnSettings();
      lease.turn(channel);
      channel.applySettings();
    }
  }

  private @Nullable PortLease next() {
    PortLease urgent = overtaken < MAX_URGENT_IN_A_ROW ? first(true) : null;
    return urgent != null ? urgent : first(false);
  }

  private @Nullable PortLease first(boolean urgentOnly) {
    for (Map.Entry<PortLease, Boolean> request : asking.entrySet()) {
      if (request.getKey().isListening() && (request.getValue() || !urgentOnly)) {
        return request.getKey();
      }
    }
    return null;
  }
}
