package io.ferrule.itests.faults;

import io.ferrule.itests.faults.WriteChecker.WriteOutcome;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;

/**
 * A master's side of a protocol. It never sends a request twice, and never takes the reply to one
 * request for that of another. Every server has the same points in the same numbered slots.
 */
interface ProtocolClient {
  Duration TIMEOUT = Duration.ofMillis(1000);

  /** The three values from a slot on, if the server gives them as good. */
  Optional<float[]> read(int slot) throws NoReplyException;

  WriteOutcome write(int slot, float value) throws NoReplyException;

  void close();

  /** No usable reply came. */
  final class NoReplyException extends Exception {
    private static final long serialVersionUID = 1;
  }

  static float[] floats(byte[] bytes, int first, int step) {
    float[] values = new float[PointGroup.SIZE];
    for (int i = 0; i < values.length; i++) {
      values[i] = ByteBuffer.wrap(bytes).getFloat(first + i * step);
    }
    return values;
  }
}
