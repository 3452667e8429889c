package io.ferrule.mapping;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Parsers for the simple values in keys and cells: integers, times, flags and choices. */
public final class Parsers {
  private static final Pattern INTEGER = Pattern.compile("(?i)0x([0-9a-f]{1,16})|[+-]?[0-9]{1,20}");
  private static final Pattern DURATION =
      Pattern.compile("(?i)([0-9]{1,9}(?:\\.[0-9]{1,9})?)\\s*(us|ms|s|sec|m|min|h)");
  private static final Duration LONGEST = Duration.ofDays(7);

  private Parsers() {}

  /** A whole number in decimal, or in hex after {@code 0x}. */
  public static Parser<Integer> integer(int min, int max) {
    return text -> {
      Matcher match = INTEGER.matcher(text);
      if (match.matches()) {
        BigInteger value =
            match.group(1) == null ? new BigInteger(text) : new BigInteger(match.group(1), 16);
        if (value.bitLength() < Integer.SIZE
            && value.intValue() >= min
            && value.intValue() <= max) {
          return value.intValue();
        }
      }
      throw BadInput.expected("a whole number from " + min + " to " + max, text);
    };
  }

  /** A number with a unit, such as {@code 500ms}, from {@code least} up to seven days. */
  public static Parser<Duration> duration(Duration least) {
    return text -> {
      Matcher match = DURATION.matcher(text);
      if (!match.matches()) {
        throw BadInput.expected("a time with its unit, such as 500ms, 2s or 5min", text);
      }
      BigDecimal nanos = new BigDecimal(match.group(1)).multiply(nanosIn(match.group(2)));
      if (nanos.compareTo(BigDecimal.valueOf(least.toNanos())) < 0
          || nanos.compareTo(BigDecimal.valueOf(LONGEST.toNanos())) > 0) {
        throw BadInput.expected("a time from " + print(least) + " to 168h", text);
      }
      return Duration.ofNanos(nanos.longValue());
    };
  }

  /** Writes a duration as users type it, to the millisecond. */
  public static String print(Duration duration) {
    long millis = duration.toMillis();
    return millis > 0 && millis % 1000 == 0 ? millis / 1000 + "s" : millis + "ms";
  }

  public static Parser<Boolean> flag() {
    return text ->
        switch (text.toLowerCase(Locale.ROOT)) {
          case "true", "yes", "on", "1" -> true;
          case "false", "no", "off", "0" -> false;
          default -> throw BadInput.expected("true or false", text);
        };
  }

  /** One of an enum's constants, in any case and with {@code -} for {@code _}. */
  public static <E extends Enum<E>> Parser<E> choice(Class<E> type) {
    return text -> {
      for (E constant : type.getEnumConstants()) {
        if (word(constant).equalsIgnoreCase(text)) {
          return constant;
        }
      }
      String words =
          Arrays.stream(type.getEnumConstants())
              .map(Parsers::word)
              .collect(Collectors.joining(", "));
      throw BadInput.expected("one of " + words, text);
    };
  }

  /** An enum's constant as users type it. */
  public static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static BigDecimal nanosIn(String unit) {
    return BigDecimal.valueOf(
        switch (unit.toLowerCase(Locale.ROOT)) {
          case "us" -> 1_000L;
          case "ms" -> 1_000_000L;
          case "s", "sec" -> 1_000_000_000L;
          case "m", "min" -> 60_000_000_000L;
          default -> 3_600_000_000_000L;
        });
  }
}
