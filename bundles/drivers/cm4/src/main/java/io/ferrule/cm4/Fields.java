package io.ferrule.cm4;

import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;

/**
 * Lists the fields of one reply. Views made by {@code named} and {@code unless} add to one list.
 */
final class Fields {
  private final Request request;
  private final List<Field> all;
  private final String prefix;
  private final Function<Data, Optional<String>> objection;

  Fields(Request request) {
    this(request, new ArrayList<>(), "", reply -> Optional.empty());
  }

  private Fields(
      Request request, List<Field> all, String prefix, Function<Data, Optional<String>> objection) {
    this.request = request;
    this.all = all;
    this.prefix = prefix;
    this.objection = objection;
  }

  List<Field> list() {
    return List.copyOf(all);
  }

  /** For fields whose names begin alike. */
  Fields named(String more) {
    return new Fields(request, all, prefix + more, objection);
  }

  /** For fields that are a fault when the reply gives a reason. Earlier reasons go first. */
  Fields unless(Function<Data, Optional<String>> more) {
    return new Fields(
        request, all, prefix, reply -> objection.apply(reply).or(() -> more.apply(reply)));
  }

  Fields unless(Predicate<Data> test, String reason) {
    return unless(reply -> test.test(reply) ? Optional.of(reason) : Optional.empty());
  }

  /** Why the fields of this view mean nothing in a reply, if so. */
  Optional<String> objection(Data reply) {
    return objection.apply(reply);
  }

  void add(
      String name,
      int offset,
      int size,
      ValueType type,
      String unit,
      String help,
      Function<Data, Value> decode) {
    String address =
        "0x%02X%s+%d"
            .formatted(
                request.command().code(),
                request.point() == 0 ? "" : "." + request.point(),
                offset);
    PointInfo info = PointInfo.readOnly(prefix + name, type, address, unit, help);
    all.add(new Field(info, offset, size, decode, objection));
  }

  void number(String name, int offset, int size, String unit, String help) {
    add(name, offset, size, ValueType.INTEGER, unit, help, field -> Value.of(field.number()));
  }

  /** A number within one byte. */
  void part(String name, int offset, String help, ToIntFunction<Data> decode) {
    add(name, offset, 1, ValueType.INTEGER, "", help, b -> Value.of((long) decode.applyAsInt(b)));
  }

  /** True if a byte has any bit of the mask. */
  void flag(String name, int offset, int mask, String help) {
    add(name, offset, 1, ValueType.BOOL, "", help, field -> Value.of((field.u8(0) & mask) != 0));
  }

  /** A date and time as text. */
  void time(String name, int offset, String help) {
    unless(
            reply -> Stamp.of(reply.field(offset, Stamp.SIZE)).text().isEmpty(),
            "the monitor gives no valid date and time")
        .add(
            name,
            offset,
            Stamp.SIZE,
            ValueType.TEXT,
            "",
            help,
            field -> Value.of(Stamp.of(field).text().orElseThrow()));
  }

  /** A date and time as numbers, with the year in each form that an old master may expect. */
  void timeParts(int offset, String of) {
    timePart("year", offset, "Year of " + of, Stamp::year);
    timePart("year-short", offset, "Two-digit year of " + of, stamp -> stamp.year() % 100);
    timePart("year-code", offset, "Years since 1980 of " + of, Stamp::yearsSince1980);
    timePart("month", offset, "Month of " + of, Stamp::month);
    timePart("day", offset, "Day of " + of, Stamp::day);
    timePart("hour", offset, "Hour of " + of, Stamp::hour);
    timePart("minute", offset, "Minute of " + of, Stamp::minute);
    timePart("second", offset, "Second of " + of, Stamp::second);
  }

  private void timePart(String name, int offset, String help, ToIntFunction<Stamp> part) {
    add(
        name,
        offset,
        Stamp.SIZE,
        ValueType.INTEGER,
        "",
        help,
        field -> Value.of((long) part.applyAsInt(Stamp.of(field))));
  }
}
