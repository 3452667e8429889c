package io.ferrule.ppi;

import io.ferrule.api.config.Settings;
import io.ferrule.mapping.Keys;
import io.ferrule.mapping.Parsers;
import io.ferrule.s7.Frame;
import java.time.Duration;

/**
 * The keys of a PLC that only PPI has.
 *
 * @param timeout from a request until its reply is ready
 * @param answerTimeout from any one frame until the PLC's next
 */
record PpiSettings(
    int station, int master, Duration timeout, Duration answerTimeout, Duration gap, int maxGap) {
  static final int STATION = 2;
  static final int MASTER = 0;
  static final String TIMEOUT = "1s";
  static final String GAP = "10ms";

  private static final int WIDEST_GAP = 200;

  static PpiSettings read(Settings settings, Duration timeout) {
    Keys keys = new Keys(settings);
    int station = keys.integer("station", STATION, 0, Frame.LAST_STATION);
    int master = keys.integer("master", MASTER, 0, Frame.LAST_STATION);
    if (station == master) {
      settings.error(
          "station", station + " is the gateway's own address; change this key, or the key master");
    }
    return new PpiSettings(
        station,
        master,
        timeout,
        keys.optional("answer.timeout", Parsers.duration(Duration.ofMillis(1)))
            .orElse(timeout.dividedBy(2)),
        keys.duration("gap", GAP),
        keys.integer("max.gap", 0, 0, WIDEST_GAP));
  }

  /** The idle time before a frame, which is never under 33 bit times. */
  Duration gapAt(long characterTime) {
    return Duration.ofNanos(Math.max(gap.toNanos(), 3 * characterTime));
  }
}
