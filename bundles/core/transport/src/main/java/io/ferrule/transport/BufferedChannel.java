package io.ferrule.transport;

import io.ferrule.api.port.Channel;
import io.ferrule.api.port.TracedFrame.Direction;
import io.ferrule.transport.Figures.Count;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What serial lines and TCP connections have in common: waiting bytes, echo, timing, tracing. */
abstract class BufferedChannel implements Channel {
  /** Covers USB latency and a device server's round trip. */
  private static final long ECHO_PATIENCE = Duration.ofMillis(500).toNanos();

  final Port port;

  /** The channel's own timers, which end with it. */
  final Scope scope;

  private final Link link;
  private final long switchingTime;
  private final boolean realWire;
  private final Inbox inbox = new Inbox();
  private final @Nullable EchoFilter echo;
  private String label;
  private long characterTime;
  private boolean echoTimerSet;
  private long lastIn = System.nanoTime();
  private long sentUntil = lastIn;

  /** On what is not a real wire, bytes may travel faster than the baud rate says. */
  BufferedChannel(Link link, String label, boolean realWire) {
    this.link = link;
    this.port = link.port;
    this.scope = port.loop().scope();
    this.label = label;
    this.realWire = realWire;
    PortPlan plan = link.plan();
    characterTime = plan.characterTime();
    switchingTime = plan.rs485().before().plus(plan.rs485().after()).toNanos();
    echo = plan.echo() ? new EchoFilter(inbox, link::echoFailed) : null;
  }

  /** Passes a frame on without blocking, keeping no reference to the array. */
  abstract void transmit(byte[] frame);

  /** Lets go of the device or socket without blocking. */
  abstract void release();

  /** Bytes were removed, as a frame or as rubbish. */
  void removed(boolean frame) {}

  /** Goes back to the port's baud rate and format for whatever is sent next. */
  void useOwnSettings() {}

  /** Sets the device to the baud rate and format in use, without waiting for a frame to send. */
  void applySettings() {}

  final void adopt(PortPlan settings) {
    label = settings.label();
    characterTime = settings.characterTime();
  }

  /** Counts the line as busy for this much longer. */
  final void occupy(long nanos, long now) {
    sentUntil = later(sentUntil, now) + nanos;
  }

  final boolean isOpen() {
    return !scope.hasEnded();
  }

  final void end(String why) {
    if (isOpen()) {
      scope.end();
      release();
      port.holders().closed(this, why);
      link.ended(this, why);
    }
  }

  final int room() {
    return CAPACITY - inbox.size() - (echo == null ? 0 : echo.heldBack());
  }

  final long lastIn() {
    return lastIn;
  }

  final void arrived(byte[] bytes, int count, long time) {
    if (!isOpen()) {
      return;
    }
    lastIn = time;
    int before = inbox.size();
    if (echo == null) {
      inbox.add(bytes, count, time);
    } else {
      echo.accept(bytes, count, time);
    }
    if (!realWire && inbox.size() > before && sentUntil - time > 0) {
      sentUntil = time;
    }
    announce(inbox.size() - before, time);
  }

  private void announce(int added, long now) {
    if (added > 0) {
      count(Count.BYTES_RECEIVED, added, now);
      if (inbox.size() > CAPACITY) {
        discard(inbox.size() - CAPACITY, "nobody took them");
      }
      port.holders().received(this);
    }
  }

  private void count(Count count, int bytes, long now) {
    port.figures().add(count, bytes);
    if (characterTime > 0) {
      port.figures().onWire(bytes * characterTime, now);
    }
  }

  @Override
  public final Medium medium() {
    return link.plan().device().medium();
  }

  @Override
  public final String label() {
    return label;
  }

  @Override
  public final long characterTime() {
    return characterTime;
  }

  @Override
  public final boolean removesEcho() {
    return echo != null;
  }

  @Override
  public final int available() {
    return inbox.size();
  }

  @Override
  public final int peek(int index) {
    return inbox.peek(index);
  }

  @Override
  public final byte[] copy(int count) {
    return inbox.copy(count);
  }

  @Override
  public final long arrivedAt(int index) {
    return inbox.arrivedAt(index);
  }

  @Override
  public final byte[] take(int count) {
    return takeSecret(count, count);
  }

  @Override
  public final byte[] takeSecret(int count, int shown) {
    byte[] frame = inbox.copy(count);
    if (count > 0) {
      inbox.skip(count);
      port.trace().add(Direction.RECEIVED, label, frame, shown, "");
      port.figures().add(Count.RECEIVED, 1);
      removed(true);
    }
    return frame;
  }

  @Override
  public final void drop(int count, String why) {
    drop(count, count, why);
  }

  @Override
  public final void dropSecret(int count, String why) {
    drop(count, 0, why);
  }

  private void drop(int count, int shown, String why) {
    if (count != 0) {
      port.trace().add(Direction.DROPPED, label, inbox.copy(count), shown, why);
      inbox.skip(count);
      port.figures().add(Count.DROPPED, 1);
      port.figures().add(Count.BYTES_DROPPED, count);
      removed(false);
    }
  }

  /** Drops bytes that no holder has judged. They could hold a password, so none is shown. */
  final void discard(int count, String why) {
    drop(count, 0, why);
  }

  @Override
  public final void send(byte[] frame) {
    sendSecret(frame, frame.length);
  }

  @Override
  public final void sendSecret(byte[] frame, int shown) {
    if (!isOpen() || frame.length == 0) {
      return;
    }
    long now = System.nanoTime();
    applySettings();
    occupy(switchingTime + frame.length * characterTime, now);
    if (echo != null) {
      echo.expect(frame, sentUntil + ECHO_PATIENCE);
      watch(echo);
    }
    port.trace().add(Direction.SENT, label, frame, shown, "");
    port.figures().add(Count.SENT, 1);
    count(Count.BYTES_SENT, frame.length, now);
    transmit(frame);
  }

  private void watch(EchoFilter filter) {
    if (!echoTimerSet && filter.isWaiting()) {
      echoTimerSet = true;
      scope.schedule(
          filter.deadline() - System.nanoTime(),
          () -> {
            echoTimerSet = false;
            int before = inbox.size();
            long now = System.nanoTime();
            filter.expire(now);
            watch(filter);
            announce(inbox.size() - before, now);
          });
    }
  }

  @Override
  public final long idleAt() {
    return later(lastIn, sentUntil);
  }

  private static long later(long one, long other) {
    return one - other > 0 ? one : other;
  }
}
