package io.ferrule.cm4.point;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.cm4.packet.Cm4Command;
import io.ferrule.cm4.packet.Cm4Request;
import io.ferrule.cm4.packet.ReplyData;
import java.util.List;
import java.util.Optional;

/**
 * The points of command 0x45. Only this reply says whether both the unit and each point are
 * monitoring.
 */
final class FloatingStatusFields {
  static final String NOT_MONITORING = "the unit is not monitoring";
  static final String LOCKED_OUT = "the point is locked out";
  static final String NO_FLOW =
      "the point has low flow, so a reading of zero is not reliable; check the sample line";
  static final String ALARM_HELP = "Alarm level: 0 none, 1 or 2";

  private static final int UNIT = 4;
  private static final int MONITORING = 0x01;
  private static final int FLOW = 4;
  private static final int STATUS = 6;
  private static final int DISABLED_BY_SETUP = 0x01;
  private static final int DISABLED_NOW = 0x02;
  private static final int LOCKED = 0x04;
  private static final int LOW_FLOW = 0x08;

  private FloatingStatusFields() {}

  static List<ReplyField> fields() {
    ReplyFieldBuilder fields = new ReplyFieldBuilder(Cm4Request.of(Cm4Command.FLOATING));
    fields.flag("monitoring", UNIT, MONITORING, "The unit is monitoring");
    fields.flag("maintenance-fault", UNIT, 0x02, "The maintenance fault relay is on");
    fields.flag("instrument-fault", UNIT, 0x04, "The instrument fault relay is on");
    fields.flag("new-fault", UNIT, 0x10, "A fault has come since the history was read");
    fields.flag("new-alarm", UNIT, 0x20, "The alarm history holds an unread alarm");
    fields.time("clock", 0, "The monitor's clock");
    for (int point = 1; point <= PointStatusFields.POINTS; point++) {
      point(fields.named("point" + point + "."), point);
    }
    ReplyFieldBuilder raw = fields.named("raw.floating.");
    raw.timeParts(0, "the reply");
    raw.number("status", UNIT, 1, "", "Unit status bits");
    for (int point = 1; point <= PointStatusFields.POINTS; point++) {
      int at = offsetOf(point);
      raw.number("flow" + point, at + FLOW, 2, "cc/min", "Flow of point " + point);
      raw.number("status" + point, at + STATUS, 1, "", "Status bits of point " + point);
      raw.number("bits" + point, at, 4, "", "The 32 bits of point " + point + "'s float, in ppm");
    }
    return fields.list();
  }

  /** Why a point is not being measured according to this reply; empty if it is. */
  static Optional<String> notMeasuredReason(ReplyData reply, int point) {
    int status = reply.u8(offsetOf(point) + STATUS);
    if ((reply.u8(UNIT) & MONITORING) == 0) {
      return Optional.of(NOT_MONITORING);
    }
    if ((status & DISABLED_BY_SETUP) != 0) {
      return Optional.of(NormalFaults.DISABLED);
    }
    if ((status & DISABLED_NOW) != 0) {
      return Optional.of("the point is disabled at present, perhaps by a fault");
    }
    return (status & LOCKED) != 0 ? Optional.of(LOCKED_OUT) : Optional.empty();
  }

  /** The names of the points that are valid only while the gas point is being measured. */
  static List<String> readingNames(int point) {
    String prefix = "point" + point;
    return List.of(prefix + ".concentration", prefix + ".alarm", prefix + ".range");
  }

  static boolean lowFlow(ReplyData reply, int point) {
    return (reply.u8(offsetOf(point) + STATUS) & LOW_FLOW) != 0;
  }

  private static void point(ReplyFieldBuilder fields, int point) {
    int at = offsetOf(point);
    int status = at + STATUS;
    ReplyFieldBuilder measured = fields.unless(reply -> notMeasuredReason(reply, point));
    ReplyFieldBuilder reading =
        measured.unless(
            reply -> !Float.isFinite(ppm(reply.field(at, 4))) || ppm(reply.field(at, 4)) < 0,
            "the monitor gives an impossible concentration");
    // A blocked sample line reads zero even with gas in the room. Gas or an alarm is still served.
    ReplyFieldBuilder sampled =
        reading.unless(reply -> lowFlow(reply, point) && ppm(reply.field(at, 4)) == 0, NO_FLOW);
    sampled.add(
        "concentration", at, 4, ValueType.REAL, "ppm", "Concentration", f -> Value.ofFloat(ppm(f)));
    measured
        .unless(reply -> reply.u8(status) >> 6 == 3, "the monitor gives an undefined alarm level")
        .unless(reply -> reply.u8(status) >> 6 == 0 ? sampled.faultReason(reply) : Optional.empty())
        .part("alarm", status, ALARM_HELP, field -> field.u8(0) >> 6);
    sampled.part(
        "range",
        status,
        "0 no gas, 1 below alarm level 1, 2 below level 2, 3 level 2 or more",
        field -> field.u8(0) >> 4 & 3);
    fields.number("flow", at + FLOW, 2, "cc/min", "Sample flow");
    fields.flag("disabled", status, DISABLED_BY_SETUP | DISABLED_NOW, "The point is disabled");
    fields.flag("locked-out", status, LOCKED, "The monitor is locked on to another point");
    fields.flag("low-flow", status, LOW_FLOW, "The sample flow is low");
  }

  private static float ppm(ReplyData field) {
    return Float.intBitsToFloat((int) field.number());
  }

  private static int offsetOf(int point) {
    return 5 + 7 * (point - 1);
  }
}
