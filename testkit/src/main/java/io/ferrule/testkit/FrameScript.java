package io.ferrule.testkit;

import io.ferrule.api.config.Kind;
import io.ferrule.api.config.Plan;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * A fuzzer's input as traffic on a line. The first byte is for the target. After it, each step is a
 * byte of flags, a length and that many bytes. A fuzzer cannot guess checksums, so the bytes are
 * put in a valid frame unless the lowest flag is set. The other flags give a pause.
 */
public final class FrameScript {
  private static final int LONGEST_BODY = 246;
  private static final long PAUSE_MILLIS = 10;

  private final byte[] input;
  private final UnaryOperator<byte[]> framing;
  private int at = 1;

  /** The framing is given 1 to 246 bytes. */
  public FrameScript(byte[] input, UnaryOperator<byte[]> framing) {
    this.input = input;
    this.framing = framing;
  }

  /** The input that picks this variant, and then sends these bodies in valid frames. */
  public static byte[] seed(int variant, String... bodies) {
    ByteArrayOutputStream input = new ByteArrayOutputStream();
    input.write(variant);
    for (String body : bodies) {
      byte[] bytes = Hex.bytes(body);
      input.write(2);
      input.write(bytes.length);
      input.writeBytes(bytes);
    }
    return input.toByteArray();
  }

  /** Which of so many variants the input picks. */
  public static int variant(byte[] input, int count) {
    return input.length == 0 ? 0 : (input[0] & 0xFF) % count;
  }

  /** Plays a master: sends every step. */
  public void play(FakePorts ports, FakeChannel line) {
    play(ports, line::feed);
  }

  /** Sends every step to any receiver. */
  public void play(FakePorts ports, Consumer<byte[]> receiver) {
    while (hasMore()) {
      Duration pause = pause();
      receiver.accept(next());
      ports.advance(pause);
    }
    ports.advanceMillis(200);
  }

  /** Plays a device: runs a driver, and answers each frame that it sends with one step. */
  public <P extends Plan> void answer(
      FakePorts ports, FakeChannel line, Kind<P> driver, P plan, Runnable meanwhile) {
    line.onSend(
        frame -> {
          if (hasMore()) {
            Duration wait = pause().plusNanos(line.idleAt() - ports.now());
            byte[] bytes = next();
            ports.after(wait, () -> line.feed(bytes));
          }
        });
    driver.run(Map.of("d", plan));
    ports.advanceMillis(500);
    meanwhile.run();
    for (int second = 0; second < 20 && hasMore(); second++) {
      ports.advanceMillis(1000);
    }
    ports.advanceMillis(1500);
    driver.status("d");
  }

  private boolean hasMore() {
    return at + 2 < input.length;
  }

  private Duration pause() {
    return Duration.ofMillis(PAUSE_MILLIS * ((input[at] & 0xFF) >> 1));
  }

  private byte[] next() {
    boolean bare = (input[at] & 1) != 0;
    int length = Math.max(1, Math.min(LONGEST_BODY, input[at + 1] & 0xFF));
    int start = at + 2;
    at = Math.min(input.length, start + length);
    byte[] body = Arrays.copyOfRange(input, start, at);
    return bare ? body : framing.apply(body);
  }
}
