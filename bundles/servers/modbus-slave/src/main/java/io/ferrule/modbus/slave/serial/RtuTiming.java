package io.ferrule.modbus.slave.serial;

import io.ferrule.api.port.Channel;
import io.ferrule.modbus.slave.settings.SlavePortSettings;
import io.ferrule.modbus.slave.settings.TurnaroundDelay;

/**
 * What the silences on one line mean, in nanoseconds.
 *
 * @param pause the least that separates two frames; an adapter may pause as long inside one
 * @param gap so long that the frame before it is over
 * @param expiry so long that a master has stopped waiting
 */
public record RtuTiming(long pause, long gap, long expiry) {
  /** A UART may hand over its bytes only once its FIFO has filled. */
  private static final int FIFO_CHARACTERS = 16;

  public static RtuTiming on(Channel channel, SlavePortSettings rules) {
    long character = channel.characterTime();
    long gap = Math.max(rules.frameGap().toNanos(), FIFO_CHARACTERS * character);
    return new RtuTiming(
        TurnaroundDelay.STANDARD.nanos(Math.max(character, 1)),
        gap,
        Math.max(rules.expiry().toNanos(), 2 * gap));
  }
}
