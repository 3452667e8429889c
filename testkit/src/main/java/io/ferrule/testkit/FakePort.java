package io.ferrule.testkit;

import io.ferrule.api.port.Channel.Medium;
import io.ferrule.api.port.Format;
import io.ferrule.api.port.Lease;
import io.ferrule.api.port.Receiver;
import io.ferrule.api.port.TracedFrame;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One port of {@link FakePorts}: its channels, leases and turns. */
final class FakePort {
  private final String name;
  private final VirtualClock clock;
  private final List<FakeChannel> channels = new CopyOnWriteArrayList<>();
  private final List<FakeLease> leases = new CopyOnWriteArrayList<>();
  private final List<FakeLease> waiting = new ArrayList<>();
  private final List<TracedFrame> trace = new ArrayList<>();
  private @Nullable FakeLease turn;
  private long quietUntil;
  volatile Optional<String> endpoint = Optional.empty();
  private byte[] sharedNote = new byte[0];
  private Optional<byte[]> note = Optional.empty();

  FakePort(String name, VirtualClock clock) {
    this.name = name;
    this.clock = clock;
    this.quietUntil = clock.now();
  }

  FakeChannel open(Medium medium, String label, long characterTime) {
    FakeChannel channel = new FakeChannel(this, clock, medium, label, characterTime);
    clock.execute(
        () -> {
          channels.add(channel);
          leases.forEach(lease -> lease.tell(receiver -> receiver.opened(channel)));
          grantSoon();
        });
    return channel;
  }

  void received(FakeChannel channel) {
    for (FakeLease lease : leases) {
      if (!lease.shared || lease == turn) {
        lease.tell(receiver -> receiver.received(channel));
      }
    }
  }

  void closed(FakeChannel channel, String why) {
    if (channels.remove(channel)) {
      turn = null;
      leases.forEach(lease -> lease.tell(receiver -> receiver.closed(channel, why)));
    }
  }

  void record(TracedFrame.Direction direction, String channel, String hex, String meaning) {
    trace.add(new TracedFrame(trace.size() + 1L, Instant.EPOCH, direction, channel, hex, meaning));
  }

  List<TracedFrame> trace() {
    return trace;
  }

  Lease lease(boolean shared) {
    if (leases.stream().anyMatch(other -> !shared || !other.shared)) {
      throw new AssertionError("port " + name + " is leased already");
    }
    FakeLease lease = new FakeLease(shared);
    leases.add(lease);
    return lease;
  }

  int leaseCount() {
    return leases.size();
  }

  private void grantSoon() {
    clock.schedule(Duration.ofNanos(quietUntil - clock.now()), this::grant);
  }

  private void grant() {
    if (turn == null && !waiting.isEmpty() && !channels.isEmpty() && clock.now() >= quietUntil) {
      FakeLease next =
          waiting.stream().filter(lease -> lease.urgent).findFirst().orElse(waiting.get(0));
      if (!next.promoted || next == waiting.get(0)) {
        waiting.remove(next);
      }
      next.urgent = false;
      next.promoted = false;
      turn = next;
      next.tell(receiver -> receiver.turn(channels.get(channels.size() - 1)));
    }
  }

  private final class FakeLease implements Lease {
    private final boolean shared;
    private @Nullable Receiver receiver;
    private boolean urgent;
    private boolean promoted;

    FakeLease(boolean shared) {
      this.shared = shared;
    }

    void tell(Consumer<Receiver> call) {
      if (receiver != null && leases.contains(this)) {
        call.accept(receiver);
      }
    }

    @Override
    public void start(Receiver started) {
      execute(
          () -> {
            receiver = started;
            channels.forEach(started::opened);
            channels.stream()
                .filter(channel -> !shared && channel.available() > 0)
                .forEach(started::received);
          });
    }

    @Override
    public Optional<String> trouble() {
      return channels.isEmpty() ? Optional.of("port " + name + " is not open") : Optional.empty();
    }

    @Override
    public Optional<String> endpoint() {
      return endpoint;
    }

    @Override
    public void requestTurn(boolean nowUrgent) {
      promoted |= nowUrgent && !urgent && waiting.contains(this);
      urgent |= nowUrgent;
      if (!waiting.contains(this)) {
        waiting.add(this);
      }
      grantSoon();
    }

    @Override
    public void endTurn(Duration quiet) {
      if (turn == this) {
        channels.forEach(channel -> channel.tune(OptionalInt.empty(), Optional.empty()));
        turn = null;
        quietUntil = clock.now() + quiet.toNanos();
        grantSoon();
      }
    }

    @Override
    public boolean tune(OptionalInt baud, Optional<Format> format) {
      return turn == this && channels.get(channels.size() - 1).tune(baud, format);
    }

    @Override
    public void leaveNote(byte[] left) {
      note = Optional.of(left.clone());
    }

    @Override
    public void shareNote(byte[] left) {
      sharedNote = left.clone();
    }

    @Override
    public byte[] sharedNote() {
      return sharedNote.clone();
    }

    @Override
    public Optional<byte[]> takeNote() {
      Optional<byte[]> taken = note;
      note = Optional.empty();
      return taken;
    }

    @Override
    public void close() {
      synchronized (clock) {
        leases.remove(this);
        waiting.remove(this);
        endTurn(Duration.ZERO);
      }
    }

    @Override
    public long now() {
      return clock.now();
    }

    @Override
    public void execute(Runnable task) {
      schedule(Duration.ZERO, task);
    }

    @Override
    public Timer schedule(Duration delay, Runnable task) {
      return clock.schedule(
          delay,
          () -> {
            if (leases.contains(this)) {
              task.run();
            }
          });
    }
  }
}
