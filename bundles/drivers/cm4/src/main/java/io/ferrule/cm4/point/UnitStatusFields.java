package io.ferrule.cm4.point;

import io.ferrule.cm4.packet.Cm4Command;
import io.ferrule.cm4.packet.Cm4Request;
import io.ferrule.cm4.packet.ReplyData;
import java.util.List;
import java.util.Optional;

/** The points of command 0x31. */
final class UnitStatusFields {
  private static final int STATUS_HIGH = 4;
  private static final int STATUS_LOW = 5;
  private static final int MONITORING = 0x01;
  private static final int LOCK_ON = 0x20;
  private static final int OPTICS = 24;
  private static final int MAINTENANCE = 25;
  private static final int NOT_SET = 0xFFFF;

  private UnitStatusFields() {}

  static List<ReplyField> fields() {
    ReplyFieldBuilder fields = new ReplyFieldBuilder(Cm4Request.of(Cm4Command.UNIT));
    fields.flag("alarm-simulation", STATUS_HIGH, 0x80, "Alarms are being simulated");
    fields.flag("relays-latching", STATUS_HIGH, 0x40, "The relays are set to latch");
    fields.flag("relays-energized", STATUS_HIGH, 0x20, "The relays are set to be fail-safe");
    fields.flag("day-first", STATUS_HIGH, 0x01, "The display shows dates as DD/MM/YY");
    fields.flag("keyboard-lockout", STATUS_LOW, 0x02, "Keyboard lockout is enabled");
    fields.flag("keypad-locked", STATUS_LOW, 0x04, "The keypad is locked");
    fields.flag("fault-2ma", STATUS_LOW, 0x10, "A fault drives the outputs to 2 mA");
    fields.part(
        "locked-on",
        STATUS_LOW,
        "The point that the monitor is locked on to; 0 is none",
        status -> (status.u8(0) & LOCK_ON) == 0 ? 0 : (status.u8(0) >> 6) + 1);
    fields.flag("cassette.counter", STATUS_LOW, 0x08, "The Chemcassette counter is on");
    fields.flag("cassette.low", MAINTENANCE, 0x10, "The Chemcassette is nearly used up");
    ReplyFieldBuilder counted =
        fields.unless(reply -> (reply.u8(STATUS_LOW) & 0x08) == 0, NormalFaults.COUNTER_OFF);
    counted.number("cassette.windows", 8, 2, "", "Chemcassette windows left");
    counted.number("cassette.days", 10, 2, "d", "Chemcassette days left");
    filter(fields, "internal", 12);
    filter(fields, "external", 14);
    fields.flag("optics-calibrated", OPTICS, 0x01, "The optics have been calibrated");
    for (int point = 1; point <= PointStatusFields.POINTS; point++) {
      fields.flag("point" + point + ".optics-passed", OPTICS, 1 << point, "Passed the optics test");
    }
    raw(fields.named("raw.unit."));
    return fields.list();
  }

  /** Why nothing is being measured according to this reply; empty if the unit is monitoring. */
  static Optional<String> notMeasuredReason(ReplyData reply) {
    return (reply.u8(STATUS_LOW) & MONITORING) == 0
        ? Optional.of(FloatingStatusFields.NOT_MONITORING)
        : Optional.empty();
  }

  private static void filter(ReplyFieldBuilder fields, String which, int offset) {
    fields
        .unless(reply -> reply.u16(offset) == NOT_SET, NormalFaults.NO_FILTER_DATE)
        .number("filter." + which, offset, 2, "d", "Days that the " + which + " filter is in use");
  }

  private static void raw(ReplyFieldBuilder raw) {
    raw.timeParts(0, "the reply");
    raw.number("status", STATUS_HIGH, 2, "", "General status bits");
    raw.number("events", 6, 1, "", "New-event bits");
    raw.number("summary", 7, 1, "", "Concentration summary, two bits a point");
    raw.number("windows", 8, 2, "", "Chemcassette windows left");
    raw.number("days", 10, 2, "d", "Chemcassette days left");
    raw.number("internal-filter", 12, 2, "d", "Internal filter, days in use");
    raw.number("external-filter", 14, 2, "d", "External filter, days in use");
    for (int point = 1; point <= PointStatusFields.POINTS; point++) {
      raw.number("flow" + point, 14 + 2 * point, 2, "cc/min", "Flow of point " + point);
    }
    raw.number("optics", OPTICS, 1, "", "Optics bits");
    raw.number("maintenance", MAINTENANCE, 1, "", "Maintenance bits");
  }
}
