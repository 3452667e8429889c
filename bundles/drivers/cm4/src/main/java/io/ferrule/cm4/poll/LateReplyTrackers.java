package io.ferrule.cm4.poll;

import io.ferrule.api.port.Lease;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Gives all the monitors of a port the same {@link LateReplyTracker}. While the port has no
 * monitor, the tracker's state is kept in the port note. Call it on that port's loop.
 */
public final class LateReplyTrackers {
  private record SharedTracker(LateReplyTracker tracker, int users) {}

  private final Map<String, SharedTracker> byPort = new ConcurrentHashMap<>();

  LateReplyTracker join(String port, Lease lease) {
    SharedTracker shared = byPort.get(port);
    if (shared == null) {
      shared = new SharedTracker(new LateReplyTracker(), 0);
      lease.takeNote().ifPresent(shared.tracker()::addNote);
    }
    byPort.put(port, new SharedTracker(shared.tracker(), shared.users() + 1));
    return shared.tracker();
  }

  void leave(String port, Lease lease) {
    SharedTracker shared = byPort.remove(port);
    if (shared != null) {
      lease.leaveNote(shared.tracker().toNote());
      if (shared.users() > 1) {
        byPort.put(port, new SharedTracker(shared.tracker(), shared.users() - 1));
      }
    }
  }
}
