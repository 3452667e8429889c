package io.ferrule.itests.model.field;

import io.ferrule.testkit.FakeChannel;
import io.ferrule.testkit.FakePorts;
import java.time.Duration;
import java.util.function.Consumer;

/** A device's end of a channel. Frames take their time on the wire, and stay in order. */
final class FieldWire {
  private static final long LATENCY = Duration.ofMillis(1).toNanos();

  private final FakePorts clock;
  private final FakeChannel channel;
  private long freeAt;

  FieldWire(FakePorts clock, FakeChannel channel) {
    this.clock = clock;
    this.channel = channel;
    freeAt = clock.now();
  }

  /** A frame that is still on its way when the channel closes is lost. */
  void listen(Consumer<byte[]> device) {
    channel.onSend(
        frame ->
            clock.after(
                Duration.ofNanos(channel.idleAt() - clock.now() + LATENCY),
                () -> {
                  if (channel.isOpen()) {
                    device.accept(frame);
                  }
                }));
  }

  /** The frame follows all that were given before it. */
  void send(int afterMillis, byte[] frame) {
    long start = Math.max(freeAt, clock.now() + Duration.ofMillis(afterMillis).toNanos());
    freeAt = start + frame.length * channel.characterTime() + LATENCY;
    clock.after(Duration.ofNanos(freeAt - clock.now()), () -> channel.feed(frame));
  }

  void later(int millis, Runnable action) {
    clock.after(Duration.ofMillis(millis), action);
  }
}
