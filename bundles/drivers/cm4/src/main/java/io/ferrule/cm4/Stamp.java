package io.ferrule.cm4;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;

/** A date and a time on the monitor's clock, packed as MS-DOS does. A date of zero means none. */
record Stamp(int date, int time) {
  static final int SIZE = 4;

  private static final DateTimeFormatter FORMAT =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT);

  static Stamp of(Data field) {
    return new Stamp(field.u16(0), field.u16(2));
  }

  int yearsSince1980() {
    return date >> 9;
  }

  int year() {
    return date == 0 ? 0 : 1980 + yearsSince1980();
  }

  int month() {
    return date >> 5 & 0x0F;
  }

  int day() {
    return date & 0x1F;
  }

  int hour() {
    return time >> 11;
  }

  int minute() {
    return time >> 5 & 0x3F;
  }

  int second() {
    return (time & 0x1F) * 2;
  }

  /** Empty if there is no such moment. */
  Optional<String> text() {
    try {
      return Optional.of(
          FORMAT.format(LocalDateTime.of(year(), month(), day(), hour(), minute(), second())));
    } catch (DateTimeException impossible) {
      return Optional.empty();
    }
  }
}
