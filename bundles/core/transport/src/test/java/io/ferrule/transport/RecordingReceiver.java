package io.ferrule.transport;

import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Lease;
import io.ferrule.api.port.Receiver;
import io.ferrule.testkit.Hex;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Holds a lease and records the events that it receives. */
public final class RecordingReceiver implements Receiver {
  public final Lease lease;
  public final List<Channel> open = new CopyOnWriteArrayList<>();
  public final List<String> closings = new CopyOnWriteArrayList<>();
  public final List<Channel> turns = new CopyOnWriteArrayList<>();
  public volatile int told;
  private final Consumer<Channel> onBytes;

  public RecordingReceiver(Lease lease, Consumer<Channel> onBytes) {
    this.lease = lease;
    this.onBytes = onBytes;
    lease.start(this);
  }

  @Override
  public void opened(Channel channel) {
    open.add(channel);
  }

  @Override
  public void received(Channel channel) {
    told++;
    onBytes.accept(channel);
  }

  @Override
  public void closed(Channel channel, String why) {
    open.remove(channel);
    closings.add(why);
  }

  @Override
  public void turn(Channel channel) {
    turns.add(channel);
  }

  @Override
  public String describe(boolean sent, byte[] frame) {
    return (sent ? "reply " : "request ") + Hex.of(frame);
  }

  /** Waits for the first open channel. */
  public Channel channel() {
    return TransportFixture.soon().until(() -> List.copyOf(open), all -> !all.isEmpty()).get(0);
  }

  public <T> T get(Supplier<T> onLoop) {
    return CompletableFuture.supplyAsync(onLoop, lease).orTimeout(30, TimeUnit.SECONDS).join();
  }

  public void run(Runnable onLoop) {
    CompletableFuture.runAsync(onLoop, lease).orTimeout(30, TimeUnit.SECONDS).join();
  }

  public void send(String hex) {
    Channel channel = channel();
    run(() -> channel.send(Hex.bytes(hex)));
  }

  /** Waits for so many bytes, and takes all that there are. */
  public String take(int least) {
    Channel channel = channel();
    TransportFixture.soon().until(() -> get(channel::available) >= least);
    return get(() -> Hex.of(channel.take(channel.available())));
  }

  public Channel takeTurn() {
    int before = turns.size();
    run(() -> lease.requestTurn(false));
    awaitTurns(before + 1);
    return turns.get(before);
  }

  public void awaitTurns(int count) {
    TransportFixture.soon().until(() -> turns.size() == count);
  }

  public String awaitClosing() {
    TransportFixture.soon().until(() -> !closings.isEmpty());
    return closings.get(0);
  }
}
