package io.ferrule.modbus.slave.serial;

import io.ferrule.modbus.Direction;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.Octets;

/**
 * Finds ASCII frames. A colon starts each frame and never occurs inside one, so no timing is
 * needed.
 */
public final class AsciiFrameScanner implements SerialFrameScanner {
  private final Octets in;
  private final NoiseHandler noise;

  public AsciiFrameScanner(Octets in, NoiseHandler noise) {
    this.in = in;
    this.noise = noise;
  }

  @Override
  public int next(long now) {
    int length = Framing.ASCII.measure(in, 0, Direction.REQUEST);
    while (length == Framing.INVALID) {
      int colon = 1;
      while (colon < in.size() && in.at(colon) != ':') {
        colon++;
      }
      noise.drop(colon, "not a Modbus ASCII frame, or a wrong checksum");
      length = Framing.ASCII.measure(in, 0, Direction.REQUEST);
    }
    return length;
  }
}
