package io.ferrule.transport;

import io.ferrule.api.port.Format;
import io.ferrule.api.port.Lease;
import io.ferrule.api.port.Receiver;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A lease. Every call of a holder's code goes through here, and its failures stop here. */
final class PortLease implements Lease {
  private static final Logger LOG = LoggerFactory.getLogger(PortLease.class);

  /** A holder that failed in its turn may have a reply on the way. */
  private static final Duration QUIET_AFTER_FAILURE = Duration.ofSeconds(1);

  private final Port port;
  private final Holders holders;
  private final String holder;
  private final boolean shared;
  private final Consumer<PortLease> onEnd;
  private final Scope scope;
  private final Recent failure = new Recent();
  // Lets close wait for describe, which runs outside the loop.
  private final Object describing = new Object();
  private volatile @Nullable Receiver receiver;
  private boolean listening;

  PortLease(Port port, String holder, boolean shared, Consumer<PortLease> onEnd) {
    this.port = port;
    this.holders = port.holders();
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
          holders.introduce(this);
        });
  }

  @Override
  public Optional<String> trouble() {
    if (scope.hasEnded()) {
      return Optional.of("the lease on port " + port.name() + " has ended");
    }
    return holders
        .inTheWayOf(this)
        .map(other -> "port " + port.name() + " is in use by " + other)
        .or(() -> port.trouble(shared));
  }

  @Override
  public void requestTurn(boolean urgent) {
    if (!shared) {
      throw new IllegalStateException("only a shared lease takes turns");
    }
    if (!scope.hasEnded()) {
      holders.turns().request(this, urgent);
    }
  }

  @Override
  public void endTurn(Duration quiet) {
    if (!scope.hasEnded()) {
      holders.turns().end(this, quiet);
    }
  }

  @Override
  public boolean tune(OptionalInt baud, Optional<Format> format) {
    if (baud.isPresent() && baud.getAsInt() <= 0) {
      throw new IllegalArgumentException("a baud rate is above 0");
    }
    return holders.turns().tune(this, baud, format);
  }

  @Override
  public void leaveNote(byte[] note) {
    if (note.length > MAX_NOTE) {
      throw new IllegalArgumentException("a note has at most " + MAX_NOTE + " bytes");
    }
    holders.leaveNote(note);
  }

  @Override
  public Optional<byte[]> takeNote() {
    return holders.takeNote();
  }

  @Override
  public void close() {
    port.loop().visit(this::end);
  }

  private void end() {
    if (!scope.hasEnded()) {
      scope.end();
      listening = false;
      synchronized (describing) {
        receiver = null;
      }
      holders.remove(this);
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

  /** False if it has no receiver yet, or listens already. */
  boolean beginListening() {
    if (listening || receiver == null) {
      return false;
    }
    listening = true;
    return true;
  }

  void opened(BufferedChannel channel) {
    tell(told -> told.opened(channel));
  }

  void received(BufferedChannel channel) {
    if (!tell(told -> told.received(channel))) {
      // Left there, the same bytes would make it fail on every later frame.
      channel.discard(channel.available(), holder + " failed on them");
    }
  }

  void closed(BufferedChannel channel, String why) {
    tell(told -> told.closed(channel, why));
  }

  void turn(BufferedChannel channel) {
    tell(told -> told.turn(channel));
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

  private boolean tell(Consumer<Receiver> call) {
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
    if (failure.isNews(e.getClass().getName())) {
      LOG.error("port {}: {} failed; this is a fault in its bundle", port.name(), holder, e);
    }
  }
}
