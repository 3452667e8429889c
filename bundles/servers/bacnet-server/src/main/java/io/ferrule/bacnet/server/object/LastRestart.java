package io.ferrule.bacnet.server.object;

import io.ferrule.bacnet.application.PropertyId;
import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.network.Address;
import io.ferrule.bacnet.server.layout.ServedDevice;
import io.ferrule.bacnet.server.store.ServerState;
import io.ferrule.bacnet.server.store.StoredRow;
import io.ferrule.internal.state.StateFile;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.temporal.ChronoField;
import java.util.function.LongSupplier;

/**
 * When and why the server last started with the gateway. An update of the server, or a change of
 * its configuration, is no restart.
 */
public final class LastRestart {
  private static final String ROW_TYPE = "restart";
  private static final int UNKNOWN = 0;
  private static final int COLDSTART = 1;
  private static final int WARMSTART = 2;
  private static final int DATE = 10;
  private static final int TIME = 11;
  private static final int FIRST_YEAR = 1900;
  private static final int ANY_YEAR = 255;

  /** A client takes a new time for a new restart, so it moves only if the clock was set. */
  private static final Duration CLOCK_STEP = Duration.ofMinutes(1);

  private final ServerState stored;
  private final String runId;
  private final Clock wallClock;
  private final LongSupplier clock;
  private int reason = COLDSTART;
  private long startedAt;
  private Instant time;
  private boolean notified;

  public LastRestart(ServerState stored, String runId, Clock wallClock, LongSupplier clock) {
    this.stored = stored;
    this.runId = runId;
    this.wallClock = wallClock;
    this.clock = clock;
    startedAt = clock.getAsLong();
    time = wallClock.instant();
    stored.read(ROW_TYPE, this::read);
  }

  /** Records that the server runs, or has stopped in order. */
  public void store(boolean stopped) {
    stored.put(
        new Object[] {ROW_TYPE},
        StateFile.Sync.SOON,
        runId,
        stopped,
        reason,
        startedAt,
        time.toEpochMilli(),
        notified);
  }

  /** True once for each restart: the caller is to send the notifications. */
  public boolean takeNotification() {
    boolean due = !notified;
    notified = true;
    return due;
  }

  /** The standard's default is the local network, on which a virtual device has no clients. */
  public static Address recipient(ServedDevice device) {
    return device.address() == null ? new Address(0, Octets.EMPTY) : Address.EVERYONE;
  }

  /** The parameters of the UnconfirmedCOVNotification of the restart procedure. */
  public Octets notification(ServedDevice device) {
    Encoder out = new Encoder().unsigned(0, 0).objectId(1, device.id()).objectId(2, device.id());
    out.unsigned(3, 0).open(4);
    out.unsigned(0, PropertyId.SYSTEM_STATUS).open(2).datum(new Datum.Enumerated(0)).close(2);
    out.unsigned(0, ServerPropertyId.TIME_OF_DEVICE_RESTART).open(2).octets(timeStamp()).close(2);
    out.unsigned(0, ServerPropertyId.LAST_RESTART_REASON)
        .open(2)
        .datum(new Datum.Enumerated(reason))
        .close(2);
    return out.close(4).done();
  }

  void addTo(ObjectProperties properties, ServedDevice device) {
    Address to = recipient(device);
    properties
        .enumerated(ServerPropertyId.LAST_RESTART_REASON, reason)
        .encoded(ServerPropertyId.TIME_OF_DEVICE_RESTART, this::timeStamp)
        .encoded(
            ServerPropertyId.RESTART_NOTIFICATION_RECIPIENTS,
            () ->
                new Encoder()
                    .open(1)
                    .datum(new Datum.Unsigned(to.network()))
                    .datum(DeviceProperties.octets(to.mac()))
                    .close(1)
                    .done());
  }

  private void read(StoredRow row) {
    boolean sameRun = row.text().equals(runId);
    reason = row.flag() ? WARMSTART : UNKNOWN;
    if (sameRun) {
      reason = row.integer();
      startedAt = row.number();
      time = Instant.ofEpochMilli(row.number());
      notified = row.flag();
    }
  }

  /** A BACnetTimeStamp of the choice datetime. */
  private Octets timeStamp() {
    Instant byClock = wallClock.instant().minusNanos(clock.getAsLong() - startedAt);
    if (Duration.between(time, byClock).abs().compareTo(CLOCK_STEP) >= 0) {
      time = byClock;
    }
    LocalDateTime local = LocalDateTime.ofInstant(time, wallClock.getZone());
    int year = local.getYear() - FIRST_YEAR;
    Encoder date =
        new Encoder()
            .octet(year < 0 ? ANY_YEAR : Math.min(year, ANY_YEAR))
            .octet(local.getMonthValue());
    date.octet(local.getDayOfMonth()).octet(local.getDayOfWeek().getValue());
    Encoder hour = new Encoder().octet(local.getHour()).octet(local.getMinute());
    hour.octet(local.getSecond()).octet(local.get(ChronoField.MILLI_OF_SECOND) / 10);
    return new Encoder()
        .open(2)
        .datum(new Datum.Other(DATE, date.done()))
        .datum(new Datum.Other(TIME, hour.done()))
        .close(2)
        .done();
  }
}
