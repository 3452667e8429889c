package io.ferrule.simulator.cm4;

import io.ferrule.api.config.Status;
import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Lease;
import io.ferrule.api.port.Ports;
import io.ferrule.api.port.Receiver;
import io.ferrule.simulator.SimulatorKind.Simulation;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** Reads the requests from one port and passes each to the monitor with its address. */
final class SimulatedCm4Line implements Receiver, Simulation {
  private static final int START = 0x40;
  private static final int LONGEST_REQUEST = 7;
  private static final long MAX_REQUEST_AGE = Duration.ofSeconds(1).toNanos();
  private static final LocalDateTime FROZEN_START = LocalDateTime.of(2024, 5, 6, 8, 0);

  private final Cm4SimulatorPlan plan;
  private final Lease lease;
  private final int header;
  private final long startedAt;
  private final Map<Integer, SimulatedCm4Monitor> monitors = new HashMap<>();
  private final AtomicLong answered = new AtomicLong();

  private SimulatedCm4Line(Cm4SimulatorPlan plan, Lease lease) {
    this.plan = plan;
    this.lease = lease;
    this.header = plan.version() == 1 ? 4 : 5;
    this.startedAt = lease.now();
    LocalDateTime start = plan.frozen() ? FROZEN_START : LocalDateTime.now(ZoneId.systemDefault());
    for (int address : plan.addresses()) {
      monitors.put(
          address,
          new SimulatedCm4Monitor(
              address, start, new AmmoniaLeak(address, plan.leakEvery()), plan.gasPoints() == 4));
    }
  }

  static SimulatedCm4Line start(String name, Cm4SimulatorPlan plan, Ports ports) {
    SimulatedCm4Line line =
        new SimulatedCm4Line(plan, ports.exclusive(plan.port(), "simulated CM4 " + name));
    line.lease.start(line);
    return line;
  }

  @Override
  public Cm4SimulatorPlan plan() {
    return plan;
  }

  @Override
  public Status status() {
    Map<String, Long> statistics = Map.of("answered", answered.get());
    return lease
        .trouble()
        .map(why -> new Status(Status.State.DOWN, why, statistics))
        .orElseGet(() -> new Status(Status.State.OK, "", statistics));
  }

  @Override
  public void close() {
    lease.close();
  }

  @Override
  public void received(Channel channel) {
    while (channel.available() >= header) {
      int length = channel.peek(header - 2);
      if (channel.peek(0) != START
          || (plan.version() == 2 && channel.peek(2) != 0)
          || length <= header
          || length > LONGEST_REQUEST
          || lease.now() - channel.arrivedAt(0) > MAX_REQUEST_AGE) {
        channel.drop(1, "not the start of a request, or too old to answer");
      } else if (channel.available() < length) {
        return;
      } else {
        answer(channel, channel.take(length));
      }
    }
  }

  @Override
  public String describe(boolean sent, byte[] frame) {
    if (frame.length <= header) {
      return "";
    }
    String code = String.format(Locale.ROOT, "0x%02X", frame[header - 1]);
    return sent ? "reply " + code : "command " + code + " for monitor " + (frame[1] & 0xFF);
  }

  private void answer(Channel channel, byte[] request) {
    int address = request[1] & 0xFF;
    SimulatedCm4Monitor monitor = monitors.get(address);
    if (monitor == null) {
      return;
    }
    byte[] body =
        sum(request) == 0
            ? monitor.answer(Arrays.copyOfRange(request, header - 1, request.length - 1), uptime())
            : new byte[] {SimulatedCm4Monitor.NAK};
    ByteBuffer reply = ByteBuffer.allocate(header + body.length).put((byte) START).put((byte) 0);
    if (plan.version() == 2) {
      reply.put((byte) address);
    }
    reply.put((byte) reply.capacity()).put(body).put((byte) -sum(reply.array()));
    answered.incrementAndGet();
    lease.schedule(plan.delay(), () -> channel.send(reply.array()));
  }

  private Duration uptime() {
    return plan.frozen()
        ? AmmoniaLeak.firstPeak(plan.leakEvery())
        : Duration.ofNanos(lease.now() - startedAt);
  }

  private static int sum(byte[] bytes) {
    int sum = 0;
    for (byte each : bytes) {
      sum += each;
    }
    return sum & 0xFF;
  }
}
