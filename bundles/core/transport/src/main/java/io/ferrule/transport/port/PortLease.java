package io.ferrule.transport.port;

import io.ferrule.api.port.Format;
import io.ferrule.api.port.Lease;
import io.ferrule.api.port.Receiver;
import io.ferrule.transport.diagnostics.RecentFault;
import io.ferrule.transport.loop.TaskScope;
import java.time.Duration;
import java.util.HashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A driver's or server's lease on a port. Every call to the holder's code goes through this class,
 * which catches and logs its exceptions.
 */
public final class PortLease implements Lease {
  private static final Logger LOG = LoggerFactory.getLogger(PortLease.class);

  /** A holder that failed in its turn may have a reply on the way. */
  private static final Duration QUIET_AFTER_FAILURE = Duration.ofSeconds(1);

  private final ManagedPort port;
  private final LeaseRegistry leases;
  private final String holder;
  private final boolean shared;
  private final Consumer<PortLease> onEnd;
  private final TaskScope scope;
  private final RecentFault failure = new RecentFault();
  // Lets close wait for describe, which runs outside the loop.
  private final Object describing = new Object();
  private volatile @Nullable Receiver receiver;
  // The receiver hears nothing of a channel before it has been told that the channel is open.
  private final Set<BufferedChannel> announced = new HashSet<>();
  private boolean listening;

  public PortLease(ManagedPort port, String holder, boolean shared, Consumer<PortLease> onEnd) {
    this.port = port;
    this.leases = port.leases();
    this.holder = holder;
    this.shared = shared;
    this.onEnd = onEnd;
    this.scope = port.loop().scope();
  }

  @Override
  public void start(Receiver started) {
    scope.execute(
        () -> {
          receiver = started;
          leases.reportOpenChannels(this);
        });
  }

  @Override
  public Optional<String> trouble() {
    if (scope.hasEnded()) {
      return Optional.of("the lease on port " + port.name() + " has ended");
    }
    return leases
        .blockingHolder(this)
        .map(other -> "port " + port.name() + " is in use by " + other)
        .or(() -> port.trouble(shared));
  }

  @Override
  public Optional<String> endpoint() {
    return port.endpoint();
  }

  @Override
  public Optional<String> unknownPeer() {
    return leases.turns().unknownPeer();
  }

  @Override
  public void requestTurn(boolean urgent) {
    if (!shared) {
      throw new IllegalStateException("only a shared lease takes turns");
    }
    if (!scope.hasEnded()) {
      leases.turns().request(this, urgent);
    }
  }

  @Override
  public void endTurn(Duration quiet) {
    if (!scope.hasEnded()) {
      leases.turns().end(this, quiet);
    }
  }

  @Override
  public boolean tune(OptionalInt baud, Optional<Format> format) {
    if (baud.isPresent() && baud.getAsInt() <= 0) {
      throw new IllegalArgumentException("a baud rate is above 0");
    }
    return leases.turns().tune(this, baud, format);
  }

  @Override
  public void leaveNote(byte[] note) {
    leases.leaveNote(withinLimit(note));
  }

  @Override
  public void shareNote(byte[] note) {
    leases.shareNote(withinLimit(note));
  }

  @Override
  public byte[] sharedNote() {
    return leases.sharedNote();
  }

  private static byte[] withinLimit(byte[] note) {
    if (note.length > MAX_NOTE) {
      throw new IllegalArgumentException("a note has at most " + MAX_NOTE + " bytes");
    }
    return note;
  }

  @Override
  public Optional<byte[]> takeNote() {
    return leases.takeNote();
  }

  @Override
  public void close() {
    port.loop().runLocked(this::end);
  }

  private void end() {
    if (!scope.hasEnded()) {
      scope.end();
      listening = false;
      synchronized (describing) {
        receiver = null;
      }
      leases.remove(this);
      onEnd.accept(this);
    }
  }

  @Override
  public long now() {
    return System.nanoTime();
  }

  @Override
  public void execute(Runnable task) {
    scope.execute(() -> guard(task));
  }

  @Override
  public Timer schedule(Duration delay, Runnable task) {
    return scope.schedule(delay, () -> guard(task));
  }

  String holder() {
    return holder;
  }

  boolean isShared() {
    return shared;
  }

  boolean isListening() {
    return listening;
  }

  /**
   * Starts passing events to the receiver. False if there is no receiver yet, or this was done
   * before.
   */
  boolean beginListening() {
    if (listening || receiver == null) {
      return false;
    }
    listening = true;
    return true;
  }

  /** An exclusive holder may send at any time, so it is told only once the channel is ready. */
  void opened(BufferedChannel channel) {
    Runnable again =
        () ->
            scope.execute(
                () -> {
                  if (channel.isOpen()) {
                    opened(channel);
                    if (channel.available() > 0) {
                      received(channel);
                    }
                  }
                });
    if (listening && (shared || channel.readyToSend(again)) && announced.add(channel)) {
      callReceiver(told -> told.opened(channel));
    }
  }

  void received(BufferedChannel channel) {
    if (announced.contains(channel) && !callReceiver(told -> told.received(channel))) {
      // If the bytes stayed in the buffer, the receiver would fail on them again with every later
      // frame.
      channel.discard(channel.available(), holder + " failed while handling these bytes");
    }
  }

  void closed(BufferedChannel channel, String why) {
    if (announced.remove(channel)) {
      callReceiver(told -> told.closed(channel, why));
    }
  }

  void turn(BufferedChannel channel) {
    callReceiver(told -> told.turn(channel));
  }

  String describe(boolean sent, byte[] frame) {
    synchronized (describing) {
      Receiver current = receiver;
      try {
        return current == null ? "" : Objects.toString(current.describe(sent, frame), "");
      } catch (RuntimeException e) {
        report(e);
        return "";
      }
    }
  }

  private boolean callReceiver(Consumer<Receiver> call) {
    Receiver current = receiver;
    return !listening || current == null || guard(() -> call.accept(current));
  }

  private boolean guard(Runnable call) {
    try {
      call.run();
      return true;
    } catch (Throwable e) {
      report(e);
      endTurn(QUIET_AFTER_FAILURE);
      return false;
    }
  }

  private void report(Throwable e) {
    if (failure.recordAndCheckNew(e.getClass().getName())) {
      LOG.error("port {}: {} failed; this is a fault in its bundle", port.name(), holder, e);
    }
  }
}
