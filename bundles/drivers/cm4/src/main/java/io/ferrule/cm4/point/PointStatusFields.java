package io.ferrule.cm4.point;

import io.ferrule.api.event.Sample;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.cm4.packet.Cm4Request;
import io.ferrule.cm4.packet.ReplyData;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;

/** The points of command 0x37. */
public final class PointStatusFields {
  static final int POINTS = 4;

  private static final int GAS = 4;
  private static final int GAS_SIZE = 6;
  private static final int FORMAT = 10;
  private static final int TWA_START = 13;
  private static final int TWA_END = 17;
  private static final int TWA = 21;
  private static final int LATEST = 23;
  private static final int ALARM = 25;
  private static final int STATUS = 26;

  private static final int DISABLED = 0x01;
  private static final int LOCKED_OUT = 0x02;
  private static final int NO_TWA = 0x04;
  private static final int NO_CONCENTRATION = 0x08;
  private static final int SIMULATED = 0x10;
  private static final int UNDEFINED = 0xE0;

  private static final int IN_PPM = 0x80;
  private static final int DECIMALS = 0x07;

  private PointStatusFields() {}

  /** The points that need no other reply. */
  static List<ReplyField> fields(int point) {
    ReplyFieldBuilder fields = new ReplyFieldBuilder(Cm4Request.ofPoint(point));
    ReplyFieldBuilder named = fields.named("point" + point + ".");
    ReplyFieldBuilder filled = named.unless(PointStatusFields::zeroFilled);
    filled.add("gas", GAS, GAS_SIZE, ValueType.TEXT, "", "Gas", f -> Value.of(gas(f)));
    named
        .unless(PointStatusFields::invalid)
        .flag("simulated", STATUS, SIMULATED, "The point's alarm is being simulated");
    ReplyFieldBuilder averaged = filled.unless(PointStatusFields::noAverage);
    averaged.time("twa-start", TWA_START, "Start of the time-weighted average");
    averaged.time("twa-end", TWA_END, "End of the time-weighted average");

    ReplyFieldBuilder raw = fields.named("raw.point" + point + ".");
    raw.timeParts(0, "the reply");
    for (int word = 1; word <= GAS_SIZE / 2; word++) {
      raw.number("gas" + word, GAS + 2 * (word - 1), 2, "", "Two letters of the gas, first high");
    }
    raw.number("format", FORMAT, 1, "", "Format code: 128 for ppm, plus the decimals");
    raw.number("flow", 11, 2, "cc/min", "Sample flow");
    raw.named("twa-start.").timeParts(TWA_START, "the average's start");
    raw.named("twa-end.").timeParts(TWA_END, "the average's end");
    raw.number("twa", TWA, 2, "", "Time-weighted average, unscaled and unchecked");
    raw.number("latest", LATEST, 2, "", "Latest concentration, unscaled and unchecked");
    raw.number("alarm", ALARM, 1, "", "Alarm level, unchecked");
    raw.number("status", STATUS, 1, "", "Status bits");
    return fields.list();
  }

  /**
   * The points that also need floating status, since this reply does not say whether the unit is
   * monitoring. They come in the order of {@link #readings}.
   */
  static List<PointInfo> readingPoints(int point) {
    return readingFields(point, new ReplyData(new byte[0], 0, 0), Optional.empty(), false).stream()
        .map(ReplyField::info)
        .toList();
  }

  static List<String> readingNames(int point) {
    return readingPoints(point).stream().map(PointInfo::name).toList();
  }

  /** The readings of a reply, checked against the floating status just before and just after it. */
  public static List<Sample> readings(
      int point, ReplyData before, ReplyData reply, ReplyData after) {
    Optional<String> idle =
        FloatingStatusFields.notMeasuredReason(after, point)
            .or(() -> FloatingStatusFields.notMeasuredReason(before, point));
    return readingFields(point, reply, idle, FloatingStatusFields.lowFlow(after, point)).stream()
        .map(field -> field.sample(reply))
        .toList();
  }

  private static List<ReplyField> readingFields(
      int point, ReplyData source, Optional<String> idle, boolean lowFlow) {
    ReplyFieldBuilder fields = new ReplyFieldBuilder(Cm4Request.ofPoint(point));
    int format = source.field(FORMAT, 1).u8(0);
    ReplyFieldBuilder measured =
        fields
            .named("point" + point + ".")
            .unless(reply -> idle)
            .unless(PointStatusFields::zeroFilled);
    ReplyFieldBuilder scaled =
        measured.unless(
            reply -> (format & ~(IN_PPM | DECIMALS)) != 0,
            "the format code 0x%02X is not understood".formatted(format));
    ReplyFieldBuilder latest =
        scaled
            .unless(reply -> has(reply, NO_CONCENTRATION), "the point has no concentration yet")
            .unless(reply -> lowFlow && reply.u16(LATEST) == 0, FloatingStatusFields.NO_FLOW);
    latest.add(
        "latest", LATEST, 2, ValueType.REAL, "ppm", "Latest concentration", f -> ppm(f, format));
    measured
        .unless(reply -> reply.u8(ALARM) > 2, "the monitor gives an undefined alarm level")
        .unless(reply -> reply.u8(ALARM) == 0 ? latest.faultReason(reply) : Optional.empty())
        .number("latest-alarm", ALARM, 1, "", FloatingStatusFields.ALARM_HELP);
    scaled
        .unless(PointStatusFields::noAverage)
        .unless(reply -> lowFlow && reply.u16(TWA) == 0, FloatingStatusFields.NO_FLOW)
        .add("twa", TWA, 2, ValueType.REAL, "ppm", "Time-weighted average", f -> ppm(f, format));
    return fields.list();
  }

  private static Optional<String> invalid(ReplyData reply) {
    return has(reply, UNDEFINED)
        ? Optional.of("the monitor marks the point invalid (0x%02X)".formatted(reply.u8(STATUS)))
        : Optional.empty();
  }

  /** Why the point is not being measured according to its status byte; empty if it is. */
  static Optional<String> notMeasuredReason(ReplyData reply) {
    if (has(reply, UNDEFINED)) {
      return invalid(reply);
    }
    if (has(reply, DISABLED)) {
      return Optional.of(NormalFaults.DISABLED);
    }
    return has(reply, LOCKED_OUT) ? Optional.of(FloatingStatusFields.LOCKED_OUT) : Optional.empty();
  }

  private static Optional<String> zeroFilled(ReplyData reply) {
    boolean nameless = gas(reply.field(GAS, GAS_SIZE)).isEmpty();
    return notMeasuredReason(reply)
        .or(() -> Optional.of("the monitor names no gas for the point").filter(any -> nameless));
  }

  private static Optional<String> noAverage(ReplyData reply) {
    return has(reply, NO_TWA) || reply.u16(TWA_START) == 0
        ? Optional.of(NormalFaults.NO_AVERAGE)
        : Optional.empty();
  }

  private static boolean has(ReplyData reply, int bits) {
    return (reply.u8(STATUS) & bits) != 0;
  }

  private static Value ppm(ReplyData field, int format) {
    int decimals = (format & DECIMALS) + ((format & IN_PPM) == 0 ? 3 : 0);
    return Value.of(BigDecimal.valueOf(field.number(), decimals).doubleValue());
  }

  private static String gas(ReplyData field) {
    StringBuilder name = new StringBuilder();
    for (int i = 0; i < field.size() && field.u8(i) != 0; i++) {
      int letter = field.u8(i);
      name.append(letter >= ' ' && letter <= '~' ? (char) letter : '?');
    }
    return name.toString().strip();
  }
}
