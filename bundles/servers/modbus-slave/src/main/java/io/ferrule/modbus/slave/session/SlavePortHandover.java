package io.ferrule.modbus.slave.session;

import io.ferrule.api.port.Loop;
import io.ferrule.modbus.slave.settings.SlavePortSettings;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finishes the writes in progress between the order to stop and the release of the port. */
final class SlavePortHandover {
  /** An unsent write may still go to its device during the first quarter of the timeout. */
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

  /** Once the handover has begun, a new write is left in its channel for the next holder. */
  boolean begun() {
    return settings != null;
  }

  void begin(SlavePortSettings portSettings) {
    settings = portSettings;
    loop.schedule(
        portSettings.handover().dividedBy(GRACE_DIVISOR),
        () -> List.copyOf(sessions).forEach(ModbusSession::withdrawWrites));
    loop.schedule(portSettings.handover(), this::finish);
    progress();
  }

  /** A request was left in its channel. The next holder must get the port before it expires. */
  void requestLeft() {
    if (settings != null && !deadlineShortened) {
      deadlineShortened = true;
      loop.schedule(settings.expiry().dividedBy(2), this::finish);
    }
  }

  /**
   * Ends the handover if no write is open. This is a separate task, as the calling session may be
   * in the middle of a change.
   */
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
