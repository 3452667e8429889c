package io.ferrule.modbus.bridge.session;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.ferrule.api.config.Status;
import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Lease;
import io.ferrule.api.port.Receiver;
import io.ferrule.modbus.Direction;
import io.ferrule.modbus.ExceptionCode;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.Refusal;
import io.ferrule.modbus.bridge.line.BridgeLine;
import io.ferrule.modbus.bridge.request.BridgedRequest;
import io.ferrule.modbus.bridge.request.RequestFilter;
import io.ferrule.modbus.bridge.status.BridgeReporter;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Holds the port that masters connect to, and hands it over when the bridge stops. */
public final class MasterPortHandler implements Receiver {
  /**
   * Extra time for a busy loop to finish the handover, before the leases are closed from outside.
   */
  private static final Duration LOOP_SLACK = Duration.ofSeconds(2);

  /** The port note that says a write which was sent may still be in its channel. */
  private static final byte[] INTERRUPTED = "modbus-bridge/interrupted".getBytes(US_ASCII);

  private final Lease lease;
  private final BridgeLine line;
  private final RequestFilter filter;
  private final Duration handover;
  private final BridgeReporter reporter;
  private final Map<Channel, MasterSession> sessions = new HashMap<>();
  private final CountDownLatch stopped = new CountDownLatch(1);
  private final long startedAt;
  private volatile boolean onSerialPort;
  private boolean followsInterruption;
  private boolean stopping;
  private long stopBy;
  private boolean released;

  /** Takes over an exclusive lease and a line that have not been started. */
  public MasterPortHandler(
      Lease lease,
      BridgeLine line,
      RequestFilter filter,
      Duration handover,
      BridgeReporter reporter) {
    this.lease = lease;
    this.line = line;
    this.filter = filter;
    this.handover = handover;
    this.reporter = reporter;
    this.startedAt = lease.now();
  }

  public void start() {
    line.start();
    lease.start(this);
  }

  /**
   * Begins the handover, which waits for the request on the line; {@link #awaitStop} must follow.
   */
  public void stop() {
    onLoop(
        () -> {
          stopping = true;
          stopBy = lease.now() + handover.toNanos();
          sessions.values().forEach(MasterSession::end);
          lease.schedule(handover, this::release);
        });
  }

  public void awaitStop() {
    try {
      if (stopped.await(handover.plus(LOOP_SLACK).toNanos(), TimeUnit.NANOSECONDS)) {
        return;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    line.close();
    lease.leaveNote(INTERRUPTED);
    lease.close();
  }

  /** Any thread may ask. */
  public Status status() {
    return reporter.status(
        onSerialPort
            ? Optional.of(
                "port is a serial line, but masters use Modbus TCP; exchange port and line")
            : lease.trouble().or(line::trouble));
  }

  @Override
  public void opened(Channel channel) {
    followsInterruption |=
        lease.takeNote().filter(note -> Arrays.equals(note, INTERRUPTED)).isPresent();
    onSerialPort = channel.medium() == Channel.Medium.SERIAL;
    if (!stopping && !onSerialPort) {
      sessions.put(channel, new MasterSession(channel, this, reporter));
    }
  }

  @Override
  public void received(Channel channel) {
    MasterSession session = sessions.get(channel);
    if (session != null) {
      session.received();
    }
  }

  @Override
  public void closed(Channel channel, String why) {
    MasterSession session = sessions.remove(channel);
    if (session != null) {
      session.closed();
    }
  }

  @Override
  public String describe(boolean sent, byte[] frame) {
    return Framing.TCP.describe(frame, sent ? Direction.REPLY : Direction.REQUEST);
  }

  /** Queues a request for the line, if it may pass. */
  void pass(BridgedRequest request) throws Refusal {
    filter.check(request.frame());
    if (followsInterruption && request.askedAt() - startedAt <= 0 && request.writes()) {
      throw new Refusal(
          ExceptionCode.GATEWAY_TARGET_FAILED_TO_RESPOND,
          "the bridge was interrupted, and may have sent this write already");
    }
    line.submit(request);
  }

  boolean allowsBroadcast() {
    return filter.allowsBroadcast();
  }

  /** Runs a task that may end the last open request, and with it the handover. */
  void onLoop(Runnable task) {
    lease.execute(
        () -> {
          task.run();
          if (stopping && sessions.values().stream().allMatch(MasterSession::idle)) {
            release();
          }
        });
  }

  private void release() {
    if (!released) {
      released = true;
      List.copyOf(sessions.values()).forEach(MasterSession::giveUp);
      lease.close();
      line.stop(Duration.ofNanos(Math.max(0, stopBy - lease.now())), stopped::countDown);
    }
  }
}
