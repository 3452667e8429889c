package io.ferrule.simulator.cm4;

import java.time.Duration;

/**
 * The ammonia around one monitor, in tenths of a ppm. A leak rises and falls in the last third of
 * each period, on points 1 to 3 in turn; the address picks the first.
 */
record AmmoniaLeak(int address, Duration every) {
  private static final int PEAK = 600;
  private static final int LEAKING_POINTS = 3;

  static Duration firstPeak(Duration every) {
    return every.multipliedBy(5).dividedBy(6);
  }

  int at(int point, Duration uptime) {
    // The monitor takes a new reading once a second.
    long millis = uptime.toSeconds() * 1000;
    long period = every.toMillis();
    if ((millis / period + address - 1) % LEAKING_POINTS + 1 != point) {
      return 0;
    }
    double fromPeak = Math.abs(6.0 * (millis % period) / period - 5);
    return (int) Math.round(PEAK * Math.max(0, 1 - fromPeak));
  }

  /** The mean of the last period's readings. */
  int average(int point, Duration uptime) {
    int steps = 30;
    int sum = 0;
    for (int step = 0; step < steps; step++) {
      Duration then = uptime.minus(every.multipliedBy(step).dividedBy(steps));
      sum += then.isNegative() ? 0 : at(point, then);
    }
    return sum / steps;
  }

  Duration averageStart(Duration uptime) {
    return uptime.compareTo(every) < 0 ? Duration.ZERO : uptime.minus(every);
  }
}
