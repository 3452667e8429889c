package io.ferrule.itests.faults;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;

/** Devices on one cable. Each answers in order, but a late one does not delay the others. */
final class FieldLine {
  static final int TIMEOUT_MILLIS = 300;

  /** How long the drivers are configured to watch for a late reply. */
  static final Duration LATE_LIMIT = Duration.ofSeconds(4);

  /** No driver can recognize a reply after the limit, so one delayed this long is dropped. */
  private static final long LATEST = LATE_LIMIT.dividedBy(2).toNanos();

  final PortCable cable;
  final FaultInjector injector;
  final List<FieldDevice> devices;
  final List<String> keys;
  private final DeviceProtocol protocol;
  private final List<DelayedReply> waiting = new ArrayList<>();
  private byte[] heard = {};
  private long emptyAt = System.nanoTime();

  private record DelayedReply(
      FieldDevice from, byte[] frame, List<FrameFault> faults, long askedAt, long dueAt) {}

  /** The keys are those of each of its devices. */
  FieldLine(
      PortCable cable,
      FaultInjector injector,
      DeviceProtocol protocol,
      List<FieldDevice> devices,
      List<String> keys) {
    this.cable = cable;
    this.injector = injector;
    this.protocol = protocol;
    this.devices = devices;
    this.keys = keys;
  }

  String name() {
    return injector.line;
  }

  void step() {
    long earliest = emptyAt;
    emptyAt = System.nanoTime();
    byte[] more = cable.read(Duration.ofMillis(waiting.isEmpty() ? 50 : 5));
    // The gateway writes each frame whole, so a piece before a silence is from a pulled cable.
    heard =
        more.length == 0
            ? more
            : ByteBuffer.allocate(heard.length + more.length).put(heard).put(more).array();
    if (devices.stream().allMatch(device -> device.dead)) {
      protocol.powerOff();
    }
    while (heard.length > 0) {
      int length = protocol.length(heard);
      if (length == 0 || length > heard.length) {
        break;
      }
      int addressee = length < 0 ? -1 : protocol.addressee(Arrays.copyOf(heard, length));
      for (FieldDevice device : devices) {
        if (device.address == addressee && !device.dead) {
          take(device, Arrays.copyOf(heard, length), earliest);
        }
      }
      heard = Arrays.copyOfRange(heard, addressee < 0 ? 1 : length, heard.length);
    }
    protocol.overdue().forEach(frame -> queue(devices.get(0), frame, List.of(), emptyAt));
    sendWhatIsDue();
  }

  private void take(FieldDevice device, byte[] request, long askedAt) {
    List<FrameFault> faults = injector.nextFaults();
    injector.noise(faults, cable::write);
    if (injector.random.nextBoolean() && injector.apply(FrameFault.LOST, faults)) {
      return;
    }
    List<byte[]> frames = protocol.answer(device, request);
    int unlucky = injector.random.nextInt(Math.max(1, frames.size()));
    for (int i = 0; i < frames.size(); i++) {
      queue(device, frames.get(i), i == unlucky ? faults : List.of(), askedAt);
    }
  }

  private void queue(FieldDevice from, byte[] frame, List<FrameFault> faults, long askedAt) {
    if (!injector.apply(FrameFault.LOST, faults)) {
      int delay =
          injector.apply(FrameFault.LATE, faults)
              ? TIMEOUT_MILLIS + injector.random.nextInt(700)
              : 0;
      long dueAt = System.nanoTime() + Duration.ofMillis(delay).toNanos();
      waiting.add(new DelayedReply(from, frame, faults, askedAt, dueAt));
    }
  }

  private void sendWhatIsDue() {
    Set<FieldDevice> behind = new HashSet<>();
    for (Iterator<DelayedReply> replies = waiting.iterator(); replies.hasNext(); ) {
      DelayedReply reply = replies.next();
      long now = System.nanoTime();
      if (now - reply.dueAt() < 0 || behind.contains(reply.from())) {
        behind.add(reply.from());
        continue;
      }
      replies.remove();
      if (now - reply.askedAt() < LATEST) {
        injector.send(reply.frame(), reply.faults(), cable::write);
      }
    }
  }
}
