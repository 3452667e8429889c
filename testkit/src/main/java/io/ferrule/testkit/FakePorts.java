package io.ferrule.testkit;

import io.ferrule.api.port.Channel.Medium;
import io.ferrule.api.port.Lease;
import io.ferrule.api.port.Ports;
import io.ferrule.api.port.SerialDevice;
import io.ferrule.api.port.TracedFrame;
import io.ferrule.api.port.UdpSocket;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * Ports on virtual time. Whatever a test does, such as feeding bytes, runs to its end before the
 * call returns; timers fire only in {@link #advance}.
 */
public final class FakePorts implements Ports {
  /** One character at 9600 8N1. */
  private static final long CHARACTER_TIME = 1_041_667;

  private static final int MOST_STEPS = 30_000;

  private final VirtualClock clock = new VirtualClock();
  private final Map<String, FakePort> ports = new ConcurrentHashMap<>();
  private final List<SerialDevice> present = new CopyOnWriteArrayList<>();

  /** Opens a port as a serial line at 9600 8N1. */
  public FakeChannel serial(String port) {
    return port(port).open(Medium.SERIAL, "/dev/" + port + " (9600 8N1)", CHARACTER_TIME);
  }

  /** Opens a port as an outgoing connection. */
  public FakeChannel outgoing(String port) {
    return port(port).open(Medium.OUTGOING, "127.0.0.1:4001", 0);
  }

  /** Connects one more client to a listening port. */
  public FakeChannel accept(String port) {
    return accept(port, "127.0.0.1:50000");
  }

  /** Connects a client from this address and TCP port. */
  public FakeChannel accept(String port, String client) {
    return port(port).open(Medium.ACCEPTED, client, 0);
  }

  /** Sets where a port leads. To change it as a real port does, close its channel next. */
  public void leadTo(String port, String endpoint) {
    port(port).endpoint = Optional.of(endpoint);
  }

  @Override
  public Optional<String> endpoint(String port) {
    return port(port).endpoint;
  }

  /** Joins two channels, so that what one sends the other receives once it has left. */
  public void join(FakeChannel one, FakeChannel other) {
    one.onSend(frame -> after(Duration.ofNanos(one.idleAt() - now()), () -> other.feed(frame)));
    other.onSend(frame -> after(Duration.ofNanos(other.idleAt() - now()), () -> one.feed(frame)));
  }

  public long now() {
    return clock.now();
  }

  public void advance(Duration by) {
    clock.advance(by);
  }

  public void advanceMillis(long millis) {
    advance(Duration.ofMillis(millis));
  }

  /** Schedules an action in virtual time, such as a scripted device's reply. */
  public void after(Duration delay, Runnable action) {
    clock.schedule(delay, action);
  }

  /** Runs a call that waits for the loop, such as a deactivation, while time moves on. */
  public void whileTimePasses(Runnable call) {
    FutureTask<Boolean> task = new FutureTask<>(call, true);
    Thread thread = new Thread(task, "blocking-call");
    thread.start();
    try {
      for (int step = 0; step < MOST_STEPS; step++) {
        try {
          task.get(1, TimeUnit.MILLISECONDS);
          return;
        } catch (TimeoutException stillBusy) {
          Thread.State state = thread.getState();
          if (state == Thread.State.TIMED_WAITING || state == Thread.State.WAITING) {
            advanceMillis(10);
          }
        }
      }
    } catch (ExecutionException | InterruptedException e) {
      throw new AssertionError(e);
    }
    throw new AssertionError("the call never returned");
  }

  /** How many leases on a port have not been closed. */
  public int leases(String port) {
    return port(port).leaseCount();
  }

  @Override
  public Lease exclusive(String port, String holder) {
    return port(port).lease(false);
  }

  @Override
  public Lease shared(String port, String holder) {
    return port(port).lease(true);
  }

  @Override
  public UdpSocket udp(InetSocketAddress address, boolean broadcasts, Runnable wake)
      throws IOException {
    throw new IOException("there is no network on virtual time");
  }

  @Override
  public List<TracedFrame> trace(String port, long after) {
    return port(port).trace().stream().filter(frame -> frame.sequence() > after).toList();
  }

  /** Adds to what {@link #serialDevices} gives. */
  public void plugIn(SerialDevice device) {
    present.add(device);
  }

  @Override
  public List<SerialDevice> serialDevices() {
    return List.copyOf(present);
  }

  private FakePort port(String name) {
    return ports.computeIfAbsent(name, absent -> new FakePort(name, clock));
  }
}
