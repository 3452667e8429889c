package io.ferrule.modbus.slave.serial;

/** Finds the frames in the bytes from a serial line. It removes only noise from the channel. */
public interface SerialFrameScanner {
  /** The length of the whole frame that now comes first in the channel; 0 if there is none yet. */
  int next(long now);

  /** The frame that {@link #next} found has been taken. */
  default void taken(byte[] frame) {}

  /** Drops the oldest bytes of the channel. */
  @FunctionalInterface
  interface NoiseHandler {
    void drop(int count, String why);
  }
}
