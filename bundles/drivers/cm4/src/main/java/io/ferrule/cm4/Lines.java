package io.ferrule.cm4;

import io.ferrule.api.port.Lease;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Gives all the monitors of a port the same {@link Debts}, which wait in the port's note while it
 * has no monitor. Call it on that port's loop.
 */
final class Lines {
  private record Shared(Debts debts, int users) {}

  private final Map<String, Shared> byPort = new ConcurrentHashMap<>();

  Debts join(String port, Lease lease) {
    Shared shared = byPort.get(port);
    if (shared == null) {
      shared = new Shared(new Debts(), 0);
      lease.takeNote().ifPresent(shared.debts()::addNote);
    }
    byPort.put(port, new Shared(shared.debts(), shared.users() + 1));
    return shared.debts();
  }

  void leave(String port, Lease lease) {
    Shared shared = byPort.remove(port);
    if (shared != null) {
      lease.leaveNote(shared.debts().toNote());
      if (shared.users() > 1) {
        byPort.put(port, new Shared(shared.debts(), shared.users() - 1));
      }
    }
  }
}
