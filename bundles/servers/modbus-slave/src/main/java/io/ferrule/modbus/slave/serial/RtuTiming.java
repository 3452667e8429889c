package io.ferrule.modbus.slave.serial;

import io.ferrule.api.port.Channel;
import io.ferrule.modbus.slave.settings.SlavePortSettings;
import io.ferrule.modbus.slave.settings.TurnaroundDelay;

/**
 * The lengths of silence that matter on a serial line, in nanoseconds.
 *
 * @param pause the shortest between two frames; an adapter may also pause this long inside a frame
 * @param gap after this, the frame before it is surely over
 * @param expiry after this, the master has stopped waiting
 */
public record RtuTiming(long pause, long gap, long expiry) {
  /** A UART may hand over its bytes only once its FIFO has filled. */
  private static final int FIFO_CHARACTERS = 16;

  public static RtuTiming on(Channel channel, SlavePortSettings settings) {
    long character = channel.characterTime();
    long gap = Math.max(settings.frameGap().toNanos(), FIFO_CHARACTERS * character);
    return new RtuTiming(
        TurnaroundDelay.STANDARD.nanos(Math.max(character, 1)),
        gap,
        Math.max(settings.expiry().toNanos(), 2 * gap));
  }
}
