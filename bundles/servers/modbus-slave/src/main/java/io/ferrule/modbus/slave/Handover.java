package io.ferrule.modbus.slave;

import io.ferrule.api.port.Loop;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The time between being told to stop and letting go of the port, spent on writes under way. */
final class Handover {
  /** The share of the timeout in which an unsent write may still reach its device. */
  private static final int GRACE_DIVISOR = 4;

  private final Loop loop;
  private final Collection<Session> sessions;
  private final Consumer<OpenReads> letGo;
  private @Nullable PortRules rules;
  private boolean hurried;
  private boolean over;

  Handover(Loop loop, Collection<Session> sessions, Consumer<OpenReads> letGo) {
    this.loop = loop;
    this.sessions = sessions;
    this.letGo = letGo;
  }

  /** From then on, a new write is left in its channel. */
  boolean begun() {
    return rules != null;
  }

  void begin(PortRules portRules) {
    rules = portRules;
    loop.schedule(
        portRules.handover().dividedBy(GRACE_DIVISOR),
        () -> List.copyOf(sessions).forEach(Session::withdrawWrites));
    loop.schedule(portRules.handover(), this::conclude);
    progress();
  }

  /** The next holder must get the port while that request is still fresh. */
  void requestLeft() {
    if (rules != null && !hurried) {
      hurried = true;
      loop.schedule(rules.expiry().dividedBy(2), this::conclude);
    }
  }

  /** A request has ended. The check is a task of its own, as the session may be in mid-step. */
  void progress() {
    if (begun()) {
      loop.execute(
          () -> {
            if (sessions.stream().allMatch(Session::idle)) {
              conclude();
            }
          });
    }
  }

  private void conclude() {
    if (!over) {
      over = true;
      OpenReads reads = new OpenReads();
      List.copyOf(sessions).forEach(session -> session.conclude(reads));
      letGo.accept(reads);
    }
  }
}
