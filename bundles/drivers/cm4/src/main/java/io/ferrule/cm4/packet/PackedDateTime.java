package io.ferrule.cm4.packet;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;

/** A date and a time on the monitor's clock, packed as MS-DOS does. A date of zero means none. */
public record PackedDateTime(int date, int time) {
  public static final int SIZE = 4;

  private static final DateTimeFormatter FORMAT =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT);

  public static PackedDateTime of(ReplyData field) {
    return new PackedDateTime(field.u16(0), field.u16(2));
  }

  public int yearsSince1980() {
    return date >> 9;
  }

  public int year() {
    return date == 0 ? 0 : 1980 + yearsSince1980();
  }

  public int month() {
    return date >> 5 & 0x0F;
  }

  public int day() {
    return date & 0x1F;
  }

  public int hour() {
    return time >> 11;
  }

  public int minute() {
    return time >> 5 & 0x3F;
  }

  public int second() {
    return (time & 0x1F) * 2;
  }

  /** The date and time as text; empty if they are not valid. */
  public Optional<String> text() {
    try {
      return Optional.of(
          FORMAT.format(LocalDateTime.of(year(), month(), day(), hour(), minute(), second())));
    } catch (DateTimeException impossible) {
      return Optional.empty();
    }
  }
}
