package io.ferrule.bacnet.server.mstp;

import io.ferrule.api.config.Status;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntSupplier;

/**
 * Keeps the statistics of an MS/TP line, and turns its symptoms into a status with advice.
 * Thread-safe.
 */
final class MstpDiagnostics {
  /**
   * How long a warning is shown, and how long the node counts as in the ring after its last token.
   */
  private static final long RECENT = Duration.ofSeconds(30).toNanos();

  private final MstpSettings settings;
  private final IntSupplier maxMaster;
  private final Map<String, Long> statistics = new ConcurrentHashMap<>();
  private boolean inRing;
  private boolean alone;
  private long tokenAt;
  private long unreadable;
  private String warning = "";
  private long warnedAt;

  MstpDiagnostics(MstpSettings settings, IntSupplier maxMaster) {
    this.maxMaster = maxMaster;
    this.settings = settings;
    List.of("tokens", "tokens-made", "postponed", "unsent", "malformed")
        .forEach(statistic -> statistics.put(statistic, 0L));
  }

  void count(String statistic) {
    statistics.merge(statistic, 1L, Long::sum);
  }

  synchronized boolean inRing(long now) {
    return inRing && now - tokenAt < RECENT;
  }

  /** True if the node was not in the ring before. */
  synchronized boolean tokenReceived(long now) {
    boolean joined = !inRing(now);
    count("tokens");
    inRing = true;
    tokenAt = now;
    return joined;
  }

  synchronized void leftOut(boolean noOthers) {
    inRing = false;
    alone = noOthers;
  }

  synchronized void damaged(int bytes) {
    count("malformed");
    unreadable += bytes;
  }

  synchronized void frameReceived(MstpFrame frame, long now) {
    unreadable = 0;
    if (frame.source() == settings.mac()) {
      warn(
          "frames come in from its own address, "
              + settings.mac()
              + "; give it a free mac, or set echo = true on the port if the adapter echoes",
          now);
      return;
    }
    alone = false;
    if (frame.type() == MstpFrame.TOKEN && frame.source() > maxMaster.getAsInt()) {
      warn(
          "master "
              + frame.source()
              + " is above max.master, so this node never passes it the token; raise max.master",
          now);
    }
  }

  synchronized Status status(Optional<String> portTrouble, long now) {
    String recent = now - warnedAt < RECENT ? warning : "";
    if (portTrouble.isPresent()) {
      return new Status(Status.State.DOWN, portTrouble.get(), statistics);
    } else if (!recent.isEmpty()) {
      return new Status(Status.State.WARNING, recent, statistics);
    } else if (inRing(now)) {
      return new Status(Status.State.OK, "", statistics);
    } else if (unreadable > MstpFrame.HEADER) {
      return new Status(
          Status.State.DOWN,
          unreadable
              + " unreadable bytes came in and no frame; check the baud rate, and that A and B are not swapped",
          statistics);
    } else if (alone) {
      return new Status(
          Status.State.WARNING,
          "no other master answers up to address "
              + maxMaster.getAsInt()
              + "; check wiring and baud rate",
          statistics);
    }
    return new Status(
        Status.State.WAITING,
        "waiting for the token; if this lasts, check that Max_Master of the other masters is at least "
            + settings.mac(),
        statistics);
  }

  private void warn(String message, long now) {
    warning = message;
    warnedAt = now;
  }
}
