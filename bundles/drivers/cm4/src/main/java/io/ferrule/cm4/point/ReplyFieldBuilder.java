package io.ferrule.cm4.point;

import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.cm4.packet.Cm4Request;
import io.ferrule.cm4.packet.PackedDateTime;
import io.ferrule.cm4.packet.ReplyData;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;

/**
 * Builds the list of the fields of one reply. The builders that {@code named} and {@code unless}
 * return add to the same list.
 */
final class ReplyFieldBuilder {
  private final Cm4Request request;
  private final List<ReplyField> all;
  private final String prefix;
  private final Function<ReplyData, Optional<String>> faultReason;

  ReplyFieldBuilder(Cm4Request request) {
    this(request, new ArrayList<>(), "", reply -> Optional.empty());
  }

  private ReplyFieldBuilder(
      Cm4Request request,
      List<ReplyField> all,
      String prefix,
      Function<ReplyData, Optional<String>> faultReason) {
    this.request = request;
    this.all = all;
    this.prefix = prefix;
    this.faultReason = faultReason;
  }

  List<ReplyField> list() {
    return List.copyOf(all);
  }

  /** A builder that adds this prefix to the names of its fields. */
  ReplyFieldBuilder named(String more) {
    return new ReplyFieldBuilder(request, all, prefix + more, faultReason);
  }

  /**
   * A builder whose fields are faults if the function gives a reason. Earlier reasons come first.
   */
  ReplyFieldBuilder unless(Function<ReplyData, Optional<String>> more) {
    return new ReplyFieldBuilder(
        request, all, prefix, reply -> faultReason.apply(reply).or(() -> more.apply(reply)));
  }

  ReplyFieldBuilder unless(Predicate<ReplyData> test, String reason) {
    return unless(reply -> test.test(reply) ? Optional.of(reason) : Optional.empty());
  }

  /** Why this builder's fields are not valid in a reply; empty if they are. */
  Optional<String> faultReason(ReplyData reply) {
    return faultReason.apply(reply);
  }

  void add(
      String name,
      int offset,
      int size,
      ValueType type,
      String unit,
      String help,
      Function<ReplyData, Value> decode) {
    String address =
        "0x%02X%s+%d"
            .formatted(
                request.command().code(),
                request.point() == 0 ? "" : "." + request.point(),
                offset);
    PointInfo info = PointInfo.readOnly(prefix + name, type, address, unit, help);
    all.add(new ReplyField(info, offset, size, decode, faultReason));
  }

  void number(String name, int offset, int size, String unit, String help) {
    add(name, offset, size, ValueType.INTEGER, unit, help, field -> Value.of(field.number()));
  }

  /** A number within one byte. */
  void part(String name, int offset, String help, ToIntFunction<ReplyData> decode) {
    add(name, offset, 1, ValueType.INTEGER, "", help, b -> Value.of((long) decode.applyAsInt(b)));
  }

  /** True if a byte has any bit of the mask. */
  void flag(String name, int offset, int mask, String help) {
    add(name, offset, 1, ValueType.BOOL, "", help, field -> Value.of((field.u8(0) & mask) != 0));
  }

  /** A date and time as text. */
  void time(String name, int offset, String help) {
    unless(
            reply -> PackedDateTime.of(reply.field(offset, PackedDateTime.SIZE)).text().isEmpty(),
            "the monitor gives no valid date and time")
        .add(
            name,
            offset,
            PackedDateTime.SIZE,
            ValueType.TEXT,
            "",
            help,
            field -> Value.of(PackedDateTime.of(field).text().orElseThrow()));
  }

  /** A date and time as numbers, with the year in each form that an old master may expect. */
  void timeParts(int offset, String of) {
    timePart("year", offset, "Year of " + of, PackedDateTime::year);
    timePart("year-short", offset, "Two-digit year of " + of, stamp -> stamp.year() % 100);
    timePart("year-code", offset, "Years since 1980 of " + of, PackedDateTime::yearsSince1980);
    timePart("month", offset, "Month of " + of, PackedDateTime::month);
    timePart("day", offset, "Day of " + of, PackedDateTime::day);
    timePart("hour", offset, "Hour of " + of, PackedDateTime::hour);
    timePart("minute", offset, "Minute of " + of, PackedDateTime::minute);
    timePart("second", offset, "Second of " + of, PackedDateTime::second);
  }

  private void timePart(String name, int offset, String help, ToIntFunction<PackedDateTime> part) {
    add(
        name,
        offset,
        PackedDateTime.SIZE,
        ValueType.INTEGER,
        "",
        help,
        field -> Value.of((long) part.applyAsInt(PackedDateTime.of(field))));
  }
}
