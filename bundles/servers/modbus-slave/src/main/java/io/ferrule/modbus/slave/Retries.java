package io.ferrule.modbus.slave;

import io.ferrule.modbus.Frame;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Spots a master asking again for a write that is still under way, so that it does not go twice.
 * Only the latest write to each unit counts: on, off, on is three writes.
 */
final class Retries {
  private final Map<Integer, Job> latest = new HashMap<>();

  /** The writes of connections that have ended, since many masters reconnect to retry. */
  private final Map<Integer, Job> orphans;

  Retries(Units units) {
    this.orphans = units.orphans();
  }

  @Nullable Job repeatedBy(Frame frame) {
    if (latest.isEmpty() && orphans.isEmpty()) {
      return null;
    }
    Job job = latest.getOrDefault(frame.unit(), orphans.get(frame.unit()));
    return job != null && !job.done() && job.isFor(frame) ? job : null;
  }

  void remember(Job job) {
    if (job.writes()) {
      latest.put(job.frame().unit(), job);
      orphans.remove(job.frame().unit());
    }
  }

  /** After a broadcast, no earlier write is the latest. */
  void forget() {
    latest.clear();
    orphans.clear();
  }

  /** The connection has ended. */
  void bequeath() {
    latest.values().removeIf(Job::done);
    orphans.putAll(latest);
  }
}
