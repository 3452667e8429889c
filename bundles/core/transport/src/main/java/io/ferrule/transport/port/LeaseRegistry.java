package io.ferrule.transport.port;

import io.ferrule.transport.loop.TaskScope;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Which leases have a port, which wait for it, and who is told what. Any thread may read. */
public final class LeaseRegistry {
  private final List<BufferedChannel> channels = new CopyOnWriteArrayList<>();
  private final List<PortLease> admitted = new CopyOnWriteArrayList<>();
  private final List<PortLease> waiting = new CopyOnWriteArrayList<>();
  private final AtomicReference<byte @Nullable []> note = new AtomicReference<>();
  private final TaskScope scope;
  private final TurnScheduler turns;

  LeaseRegistry(TaskScope scope) {
    this.scope = scope;
    turns = new TurnScheduler(scope, channels);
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
        lease.execute(() -> reportOpenChannels(lease));
      }
    }
  }

  /** Tells a lease that is both admitted and started what is there already. */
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

  /** Who has the port, if this lease must wait for it. */
  Optional<String> blockingHolder(PortLease lease) {
    return waiting.contains(lease)
        ? admitted.stream().filter(other -> other != lease).findFirst().map(PortLease::holder)
        : Optional.empty();
  }

  public void opened(BufferedChannel channel) {
    channels.add(channel);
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

  /** Holders hear of it later, since it may be one of them that is closing the channel. */
  void closed(BufferedChannel channel, String why) {
    scope.execute(
        () -> {
          channels.remove(channel);
          // The holder of the turn goes first: a device server may pass a late reply to the next
          // connection, so the quiet that it asks for must count.
          admitted.forEach(lease -> lease.closed(channel, why));
          turns.closed(channel);
          channel.discard(channel.available(), "unread when the channel closed");
        });
  }

  /** All holders of a port speak one protocol, so the first that has words will do. */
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

  void forgetNote() {
    note.set(null);
  }
}
