package io.ferrule.transport.port;

import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Format;
import io.ferrule.api.port.TracedFrame.Direction;
import io.ferrule.transport.PortPlan;
import io.ferrule.transport.diagnostics.PortStatistics.Counter;
import io.ferrule.transport.loop.TaskScope;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The common part of serial lines and TCP connections: receive buffer, echo removal, timing and
 * tracing.
 */
public abstract class BufferedChannel implements Channel {
  /** Covers USB latency and a device server's round trip. */
  private static final long ECHO_TIMEOUT = Duration.ofMillis(500).toNanos();

  public final ManagedPort port;

  /** The channel's own timers, which end with it. */
  public final TaskScope scope;

  private final PortLink link;
  private final long switchingTime;
  private final boolean realWire;
  private final ReceiveBuffer received = new ReceiveBuffer();
  private final @Nullable EchoFilter echo;
  private String label;
  private long characterTime;
  private boolean echoTimerSet;
  private long framesSent;
  private long framesTaken;
  private long lastReceivedAt = System.nanoTime();
  private long sentUntil = lastReceivedAt;

  /**
   * If {@code realWire} is false (a pty or a socket), bytes may arrive faster than the baud rate
   * allows.
   */
  protected BufferedChannel(PortLink link, String label, boolean realWire) {
    this.link = link;
    this.port = link.port;
    this.scope = port.loop().scope();
    this.label = label;
    this.realWire = realWire;
    PortPlan plan = link.plan();
    characterTime = plan.characterTime();
    switchingTime = plan.rs485().before().plus(plan.rs485().after()).toNanos();
    echo = plan.echo() ? new EchoFilter(received, link::echoFailed) : null;
  }

  /** Sends or queues a frame without blocking. It must keep no reference to the array. */
  protected abstract void transmit(byte[] frame);

  /** Closes the device or socket without blocking. */
  protected abstract void release();

  /** Called after bytes have left the receive buffer: taken as a frame, or dropped. */
  protected void removed(boolean frame) {}

  /** Uses another baud rate or format for this turn; false if this is not a serial line. */
  public boolean tune(OptionalInt baud, Optional<Format> format) {
    return false;
  }

  /** Goes back to the port's baud rate and format for whatever is sent next. */
  public void useOwnSettings() {}

  /** Sets the device to the baud rate and format in use, without waiting for a frame to send. */
  public void applySettings() {}

  protected final void useTimingOf(PortPlan settings) {
    label = settings.label();
    characterTime = settings.characterTime();
  }

  /** Counts the line as busy for this much longer. */
  protected final void occupy(long nanos, long now) {
    sentUntil = later(sentUntil, now) + nanos;
  }

  public final boolean isOpen() {
    return !scope.hasEnded();
  }

  public final void end(String why) {
    if (isOpen()) {
      scope.end();
      release();
      port.leases().closed(this, why);
      link.channelClosed(this, why);
    }
  }

  protected final int freeSpace() {
    return CAPACITY - received.size() - (echo == null ? 0 : echo.heldBack());
  }

  final long framesSent() {
    return framesSent;
  }

  final long framesTaken() {
    return framesTaken;
  }

  public final long lastReceivedAt() {
    return lastReceivedAt;
  }

  protected final void arrived(byte[] bytes, int count, long time) {
    if (!isOpen()) {
      return;
    }
    lastReceivedAt = time;
    int before = received.size();
    if (echo == null) {
      received.add(bytes, count, time);
    } else {
      echo.accept(bytes, count, time);
    }
    if (!realWire && received.size() > before && sentUntil - time > 0) {
      sentUntil = time;
    }
    notifyReceived(received.size() - before, time);
  }

  private void notifyReceived(int added, long now) {
    if (added > 0) {
      count(Counter.BYTES_RECEIVED, added, now);
      if (received.size() > CAPACITY) {
        discard(
            received.size() - CAPACITY,
            "receive buffer full: no driver or server read these bytes");
      }
      port.leases().received(this);
    }
  }

  private void count(Counter count, int bytes, long now) {
    port.statistics().add(count, bytes);
    if (characterTime > 0) {
      port.statistics().onWire(bytes * characterTime, now);
    }
  }

  @Override
  public final Medium medium() {
    return link.medium();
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
    return received.size();
  }

  @Override
  public final int peek(int index) {
    return received.peek(index);
  }

  @Override
  public final byte[] copy(int count) {
    return received.copy(count);
  }

  @Override
  public final long arrivedAt(int index) {
    return received.arrivedAt(index);
  }

  @Override
  public final byte[] take(int count) {
    return takeSecret(count, count);
  }

  @Override
  public final byte[] takeSecret(int count, int shown) {
    byte[] frame = received.copy(count);
    if (count > 0) {
      received.skip(count);
      port.trace().add(Direction.RECEIVED, label, frame, shown, "");
      port.statistics().add(Counter.RECEIVED, 1);
      framesTaken++;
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
      port.trace().add(Direction.DROPPED, label, received.copy(count), shown, why);
      received.skip(count);
      port.statistics().add(Counter.DROPPED, 1);
      port.statistics().add(Counter.BYTES_DROPPED, count);
      removed(false);
    }
  }

  /**
   * Drops bytes that no lease holder has parsed. The trace hides them, because they could contain a
   * password.
   */
  public final void discard(int count, String why) {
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
      echo.expect(frame, sentUntil + ECHO_TIMEOUT);
      scheduleEchoTimeout(echo);
    }
    port.trace().add(Direction.SENT, label, frame, shown, "");
    port.statistics().add(Counter.SENT, 1);
    count(Counter.BYTES_SENT, frame.length, now);
    framesSent++;
    transmit(frame);
  }

  private void scheduleEchoTimeout(EchoFilter filter) {
    if (!echoTimerSet && filter.isWaiting()) {
      echoTimerSet = true;
      scope.schedule(
          filter.deadline() - System.nanoTime(),
          () -> {
            echoTimerSet = false;
            int before = received.size();
            long now = System.nanoTime();
            filter.expire(now);
            scheduleEchoTimeout(filter);
            notifyReceived(received.size() - before, now);
          });
    }
  }

  @Override
  public final long idleAt() {
    return later(lastReceivedAt, sentUntil);
  }

  private static long later(long one, long other) {
    return one - other > 0 ? one : other;
  }
}
