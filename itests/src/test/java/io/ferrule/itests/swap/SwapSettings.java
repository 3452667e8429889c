package io.ferrule.itests.swap;

import java.time.Duration;

/**
 * The settings of the short test and of the full soak. The short one has no time targets, because
 * the CI machine may be busy.
 */
final class SwapSettings {
  static final boolean FULL = Boolean.getBoolean("soak");
  static final int SWAPS = Integer.getInteger("soak.swaps", FULL ? 100 : 3);
  static final int SHUFFLES = FULL ? 20 : 2;

  /** At 9600 the endless writes alone would keep a read waiting for half of its timeout. */
  static final String FIELD_BAUD = "baud = 115200";

  /** Between a master's requests; the short form leaves the processor to others. */
  static final Duration PAUSE = Duration.ofMillis(FULL ? 0 : 3);

  static final Duration TIMEOUT = Duration.ofSeconds(FULL ? 1 : 20);
  static final Duration RECOVERY = Duration.ofSeconds(FULL ? 3 : 90);

  static final String LONG = " = 20s";

  private SwapSettings() {}

  /** A line of configuration that lifts a default time limit, in the short form only. */
  static String longTimeout(String key) {
    return FULL ? "" : key + LONG;
  }

  static void report(String format, Object... args) {
    System.out.println("soak: " + format.formatted(args));
  }
}
