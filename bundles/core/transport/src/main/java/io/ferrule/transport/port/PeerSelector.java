package io.ferrule.transport.port;

import io.ferrule.api.port.Channel.Medium;
import io.ferrule.transport.diagnostics.RecentFault;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the channel for each turn. Only a listening port can have several: modems that dial in,
 * and connections that are no modem at all. The peer that answers keeps the line. A peer has
 * answered if the turn's holder took a frame from it, so noise and heartbeats do not count.
 */
public final class PeerSelector {
  /** After so many turns without an answer, a connection that may be a redial is tried. */
  private static final int MISSES_BEFORE_REDIAL = 2;

  /** After this long without an answer too, every other connection is tried. */
  private static final long SILENCE_BEFORE_OTHERS = Duration.ofSeconds(20).toNanos();

  private static final Duration REDIAL_SHOWN = Duration.ofMinutes(1);
  private static final Duration OTHER_PEER_SHOWN = Duration.ofHours(24);
  private static final String ADVICE = "; set greeting, so that only the right modem is polled";

  private final String port;
  private final List<BufferedChannel> channels;
  private final Map<BufferedChannel, Peer> peers = new HashMap<>();
  private final RecentFault logged = new RecentFault();
  private volatile @Nullable BufferedChannel current;
  private volatile @Nullable PeerChange change;
  private volatile boolean greeted;
  private volatile String replacement = "";
  private long answeredAt;
  private long silentSince;
  private int misses;
  private long answers;
  private long turns;
  private long sentBefore;
  private long takenBefore;

  private record PeerChange(String message, long shownUntil) {}

  private static final class Peer {
    final long connectedAt = System.nanoTime();
    long lastTurn;
  }

  PeerSelector(String port, List<BufferedChannel> channels) {
    this.port = port;
    this.channels = channels;
  }

  /** Starts again for a port that has new settings. */
  void reset(boolean needsGreeting) {
    greeted = needsGreeting;
    current = null;
    change = null;
    replacement = "";
  }

  void opened(BufferedChannel channel) {
    peers.put(channel, new Peer());
  }

  void closed(BufferedChannel channel) {
    peers.remove(channel);
  }

  public boolean hasLine(BufferedChannel channel) {
    return channel.equals(current);
  }

  @Nullable BufferedChannel choose() {
    BufferedChannel holder = current;
    boolean held = holder != null && holder.isOpen();
    if (held && misses < MISSES_BEFORE_REDIAL) {
      return holder;
    }
    // The one that has waited longest for a turn; of those that never had one, the newest.
    BufferedChannel chosen = null;
    long oldestTurn = Long.MAX_VALUE;
    for (BufferedChannel channel : channels) {
      Peer peer = peers.get(channel);
      if (peer != null
          && channel.isOpen()
          && peer.lastTurn <= oldestTurn
          && (!held || hasLine(channel) || mayTakeOver(peer))) {
        chosen = channel;
        oldestTurn = peer.lastTurn;
      }
    }
    return chosen;
  }

  private boolean mayTakeOver(Peer peer) {
    return mayBeRedial(peer) || System.nanoTime() - silentSince >= SILENCE_BEFORE_OTHERS;
  }

  /** A connection that was open while the line's peer still answered belongs to someone else. */
  private boolean mayBeRedial(Peer peer) {
    return peer.connectedAt - answeredAt > 0;
  }

  /** Why a channel must not get a write; empty if it may. */
  Optional<String> whyUnknown(BufferedChannel channel) {
    Peer peer = peers.get(channel);
    if (peer == null || channel.medium() != Medium.ACCEPTED || greeted || hasLine(channel)) {
      return Optional.empty();
    }
    BufferedChannel holder = current;
    // A modem that dials again for every request can never answer first.
    boolean expected =
        holder == null || (answers == 1 && mayBeRedial(peer) && host(holder).equals(host(channel)));
    return expected && channels.size() == 1
        ? Optional.empty()
        : Optional.of("the peer " + channel.label() + " has not answered a read yet" + ADVICE);
  }

  void turnBegan(BufferedChannel channel) {
    sentBefore = channel.framesSent();
    takenBefore = channel.framesTaken();
  }

  void turnEnded(BufferedChannel channel) {
    Peer peer = channel.medium() == Medium.ACCEPTED ? peers.get(channel) : null;
    if (peer == null || channel.framesSent() == sentBefore) {
      return;
    }
    peer.lastTurn = ++turns;
    if (channel.framesTaken() > takenBefore) {
      BufferedChannel before = current;
      if (before != null && !before.equals(channel)) {
        changed(before, channel, peer);
      }
      answers = channel.equals(before) ? answers + 1 : 1;
      current = channel;
      answeredAt = System.nanoTime();
      misses = 0;
    } else if (hasLine(channel) && misses++ == 0) {
      silentSince = System.nanoTime();
    }
  }

  private void changed(BufferedChannel from, BufferedChannel to, Peer peer) {
    boolean redial = mayBeRedial(peer) && host(from).equals(host(to));
    String message = "the peer changed from " + from.label() + " to " + to.label();
    long shownUntil = System.nanoTime() + (redial ? REDIAL_SHOWN : OTHER_PEER_SHOWN).toNanos();
    PeerChange earlier = change;
    if (earlier == null || shownUntil - earlier.shownUntil() > 0) {
      change = new PeerChange(message, shownUntil);
    }
    if (greeted || redial) {
      from.end("replaced by " + to.label()); // or it would count as a second modem
    } else {
      replacement = to.label();
    }
    // Some modems dial again for every request.
    if (logged.recordAndCheckNew(redial ? host(to) : message)) {
      if (greeted) {
        PortLink.LOG.info("port {}: {}", port, message);
      } else {
        PortLink.LOG.warn("port {}: {}{}", port, message, ADVICE);
      }
    }
  }

  /**
   * The last peer that took the line and may be at another site, or "". What was written to the
   * first site must not be written there. Called on any thread.
   */
  String replacement() {
    return replacement;
  }

  /** The last change of peer, if it is recent, or "". Called on any thread. */
  public String lastChange() {
    PeerChange last = change;
    return last != null && last.shownUntil() - System.nanoTime() > 0 ? last.message() : "";
  }

  /** Why the values may be those of another site, or "". Called on any thread. */
  public String warning() {
    String changed = lastChange();
    if (!greeted && !changed.isEmpty()) {
      return changed + ADVICE;
    }
    BufferedChannel holder = current;
    if (holder == null || !holder.isOpen()) {
      return "";
    }
    return channels.stream()
        .filter(other -> !other.equals(holder))
        .findFirst()
        .map(
            other ->
                "%s is polled, but %s is connected too%s"
                    .formatted(
                        holder.label(),
                        other.label(),
                        greeted ? ", with the same greeting; give each modem its own" : ADVICE))
        .orElse("");
  }

  private static String host(BufferedChannel channel) {
    return channel.label().substring(0, channel.label().lastIndexOf(':'));
  }
}
