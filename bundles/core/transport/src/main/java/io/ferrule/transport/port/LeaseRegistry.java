package io.ferrule.transport.port;

import io.ferrule.transport.loop.TaskScope;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The leases of one port, active and waiting. It passes channel events on to the active ones. Any
 * thread may read it.
 */
public final class LeaseRegistry {
  private final List<BufferedChannel> channels = new CopyOnWriteArrayList<>();
  private final List<PortLease> admitted = new CopyOnWriteArrayList<>();
  private final List<PortLease> waiting = new CopyOnWriteArrayList<>();
  private final AtomicReference<byte @Nullable []> note = new AtomicReference<>();
  private volatile byte[] sharedNote = new byte[0];
  private final TaskScope scope;
  private final TurnScheduler turns;
  private final PeerSelector peers;
  private final Runnable holderChanged;

  LeaseRegistry(String port, TaskScope scope, Runnable holderChanged) {
    this.scope = scope;
    this.holderChanged = holderChanged;
    peers = new PeerSelector(port, channels);
    turns = new TurnScheduler(scope, peers);
  }

  public PeerSelector peers() {
    return peers;
  }

  public boolean isHeld() {
    return !admitted.isEmpty();
  }

  /** For how many nanoseconds no lease has used or wanted the line. */
  public long unusedFor(long now) {
    return isHeld() && !takeTurns() ? 0 : turns.unusedFor(now);
  }

  /** Oldest first. */
  List<BufferedChannel> channels() {
    return channels;
  }

  TurnScheduler turns() {
    return turns;
  }

  public boolean takeTurns() {
    return !admitted.isEmpty() && admitted.get(0).isShared();
  }

  public void add(PortLease lease) {
    waiting.add(lease);
    admit();
  }

  void remove(PortLease lease) {
    admitted.remove(lease);
    waiting.remove(lease);
    turns.forget(lease);
    if (admitted.isEmpty()) {
      for (BufferedChannel channel : channels) {
        channel.useOwnSettings();
        channel.applySettings();
      }
    }
    admit();
  }

  private void admit() {
    for (PortLease lease : List.copyOf(waiting)) {
      if (admitted.isEmpty() || (lease.isShared() && takeTurns())) {
        admitted.add(lease);
        waiting.remove(lease);
        holderChanged.run();
        lease.execute(() -> reportOpenChannels(lease));
      }
    }
  }

  /**
   * Reports the open channels and unread bytes to a lease, once it is both admitted and started.
   */
  void reportOpenChannels(PortLease lease) {
    if (!admitted.contains(lease) || !lease.beginListening()) {
      return;
    }
    channels.forEach(lease::opened);
    for (BufferedChannel channel : channels) {
      if (!lease.isShared() && channel.available() > 0) {
        lease.received(channel);
      }
    }
    turns.grantSoon();
  }

  /** The name of the current holder, if this lease is waiting for the port. */
  Optional<String> blockingHolder(PortLease lease) {
    return waiting.contains(lease)
        ? admitted.stream().filter(other -> other != lease).findFirst().map(PortLease::holder)
        : Optional.empty();
  }

  public void opened(BufferedChannel channel) {
    channels.add(channel);
    peers.opened(channel);
    admitted.forEach(lease -> lease.opened(channel));
    turns.grantSoon();
  }

  void received(BufferedChannel channel) {
    if (takeTurns()) {
      turns.received(channel);
    } else if (!admitted.isEmpty()) {
      admitted.get(0).received(channel);
    }
  }

  /**
   * The leases are told in a later task, because one of them may be closing the channel in this
   * call.
   */
  void closed(BufferedChannel channel, String why) {
    scope.execute(
        () -> {
          channels.remove(channel);
          // Tell the leases before ending the turn. A device server may pass a late reply to the
          // next connection, so the quiet time that the turn's holder asks for must still apply.
          admitted.forEach(lease -> lease.closed(channel, why));
          turns.closed(channel);
          peers.closed(channel);
          channel.discard(channel.available(), "unread when the channel closed");
        });
  }

  /**
   * Decodes a frame for the trace. All holders of a port use one protocol, so the first description
   * is used.
   */
  String describe(boolean sent, byte[] frame) {
    for (PortLease lease : admitted) {
      String decoded = lease.describe(sent, frame);
      if (!decoded.isEmpty()) {
        return decoded;
      }
    }
    return "";
  }

  void leaveNote(byte[] left) {
    note.set(left.clone());
  }

  Optional<byte[]> takeNote() {
    return Optional.ofNullable(note.getAndSet(null));
  }

  /** It is kept when the port is reconfigured, since a late reply may still come afterwards. */
  void shareNote(byte[] shared) {
    sharedNote = shared.clone();
  }

  byte[] sharedNote() {
    return sharedNote.clone();
  }

  void forgetNote() {
    note.set(null);
  }
}
