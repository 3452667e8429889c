package io.ferrule.testkit;

import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Format;
import io.ferrule.api.port.TracedFrame.Direction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;

/** A channel of {@link FakePorts}, whose far end is the test. */
public final class FakeChannel implements Channel {
  private final FakePort port;
  private final VirtualClock clock;
  private final Medium medium;
  private String label;
  private long characterTime;
  private final List<Arrival> waiting = new ArrayList<>();
  private final List<String> sent = new ArrayList<>();
  private final List<String> dropped = new ArrayList<>();
  private Consumer<byte[]> farEnd = frame -> {};
  private long idleAt;
  private boolean open = true;

  FakeChannel(FakePort port, VirtualClock clock, Medium medium, String label, long characterTime) {
    this.port = port;
    this.clock = clock;
    this.medium = medium;
    this.label = label;
    this.characterTime = characterTime;
    this.idleAt = clock.now();
  }

  public void feed(String hex) {
    feed(Hex.bytes(hex));
  }

  /** The bytes arrive now, in one piece. */
  public void feed(byte[] bytes) {
    clock.execute(
        () -> {
          for (byte each : bytes) {
            waiting.add(new Arrival(each, clock.now()));
          }
          if (medium == Medium.SERIAL && waiting.size() > CAPACITY) {
            drop(waiting.size() - CAPACITY, "overflow");
          }
          idleAt = Math.max(idleAt, clock.now());
          if (open) {
            port.received(this);
          }
        });
  }

  /** The frames sent since the last call, in hex. */
  public List<String> sent() {
    List<String> frames = List.copyOf(sent);
    sent.clear();
    return frames;
  }

  /** Why each run of bytes was dropped. */
  public List<String> dropped() {
    return dropped;
  }

  /** Calls the consumer with each frame that is sent, so that a test can act as the device. */
  public void onSend(Consumer<byte[]> device) {
    farEnd = device;
  }

  /** Ends the channel, as when the cable is pulled or the far end disconnects. */
  public void vanish() {
    end("the far end went away");
  }

  public boolean isOpen() {
    return open;
  }

  @Override
  public Medium medium() {
    return medium;
  }

  @Override
  public String label() {
    return label;
  }

  @Override
  public long characterTime() {
    return characterTime;
  }

  @Override
  public int available() {
    return waiting.size();
  }

  @Override
  public int peek(int index) {
    return Byte.toUnsignedInt(waiting.get(index).value());
  }

  @Override
  public byte[] copy(int count) {
    byte[] bytes = new byte[count];
    for (int i = 0; i < count; i++) {
      bytes[i] = waiting.get(i).value();
    }
    return bytes;
  }

  @Override
  public long arrivedAt(int index) {
    return waiting.get(index).time();
  }

  @Override
  public byte[] take(int count) {
    return takeSecret(count, count);
  }

  @Override
  public byte[] takeSecret(int count, int shown) {
    byte[] frame = remove(count);
    port.record(Direction.RECEIVED, label, masked(frame, shown), "");
    return frame;
  }

  @Override
  public void drop(int count, String why) {
    port.record(Direction.DROPPED, label, Hex.of(remove(count)), why);
    dropped.add(why);
  }

  @Override
  public void dropSecret(int count, String why) {
    port.record(Direction.DROPPED, label, masked(remove(count), 0), why);
    dropped.add(why);
  }

  @Override
  public void send(byte[] frame) {
    sendSecret(frame, frame.length);
  }

  @Override
  public void sendSecret(byte[] frame, int shown) {
    if (open) {
      port.record(Direction.SENT, label, masked(frame, shown), "");
      sent.add(Hex.of(frame));
      idleAt = Math.max(idleAt, clock.now()) + frame.length * characterTime;
      farEnd.accept(frame.clone());
    }
  }

  @Override
  public long idleAt() {
    return idleAt;
  }

  @Override
  public void close(String why) {
    if (medium != Medium.SERIAL) {
      end(why);
    }
  }

  /** A fake serial line's own settings are 9600 8N1. */
  boolean tune(OptionalInt baud, Optional<Format> format) {
    if (medium == Medium.SERIAL) {
      int rate = baud.orElse(9600);
      Format shape = format.orElse(new Format(8, 'N', 1));
      label = label.substring(0, label.lastIndexOf('(')) + "(" + rate + " " + shape + ")";
      characterTime = Math.round(shape.bits() * 1e9 / rate);
    }
    return medium == Medium.SERIAL;
  }

  private void end(String why) {
    open = false;
    clock.execute(() -> port.closed(this, why));
  }

  private byte[] remove(int count) {
    byte[] bytes = copy(count);
    waiting.subList(0, count).clear();
    return bytes;
  }

  private static String masked(byte[] frame, int shown) {
    return Hex.of(Arrays.copyOf(frame, shown)) + " **".repeat(frame.length - shown);
  }

  private record Arrival(byte value, long time) {}
}
