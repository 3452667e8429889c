package io.ferrule.modbus.slave.session;

import io.ferrule.api.port.Loop;
import io.ferrule.modbus.slave.settings.SlavePortSettings;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The time between being told to stop and letting go of the port, spent on writes under way. */
final class SlavePortHandover {
  /** The share of the timeout in which an unsent write may still reach its device. */
  private static final int GRACE_DIVISOR = 4;

  private final Loop loop;
  private final Collection<ModbusSession> sessions;
  private final Consumer<UnansweredReads> releasePort;
  private @Nullable SlavePortSettings settings;
  private boolean deadlineShortened;
  private boolean over;

  SlavePortHandover(
      Loop loop, Collection<ModbusSession> sessions, Consumer<UnansweredReads> releasePort) {
    this.loop = loop;
    this.sessions = sessions;
    this.releasePort = releasePort;
  }

  /** From then on, a new write is left in its channel. */
  boolean begun() {
    return settings != null;
  }

  void begin(SlavePortSettings portRules) {
    settings = portRules;
    loop.schedule(
        portRules.handover().dividedBy(GRACE_DIVISOR),
        () -> List.copyOf(sessions).forEach(ModbusSession::withdrawWrites));
    loop.schedule(portRules.handover(), this::finish);
    progress();
  }

  /** The next holder must get the port while that request is still fresh. */
  void requestLeft() {
    if (settings != null && !deadlineShortened) {
      deadlineShortened = true;
      loop.schedule(settings.expiry().dividedBy(2), this::finish);
    }
  }

  /** A request has ended. The check is a task of its own, as the session may be in mid-step. */
  void progress() {
    if (begun()) {
      loop.execute(
          () -> {
            if (sessions.stream().allMatch(ModbusSession::idle)) {
              finish();
            }
          });
    }
  }

  private void finish() {
    if (!over) {
      over = true;
      UnansweredReads reads = new UnansweredReads();
      List.copyOf(sessions).forEach(session -> session.handOver(reads));
      releasePort.accept(reads);
    }
  }
}
