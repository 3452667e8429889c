package io.ferrule.mapping.codec;

import io.ferrule.mapping.BadInput;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Neighbouring bits of a number; bit 0 is the least significant. */
public record BitRange(int low, int high) {
  private static final Pattern FORM =
      Pattern.compile("(\\d{1,2})(?: ?(?:-|\u2013|\\.\\.|to) ?(\\d{1,2})|[.,]0{1,2})?");

  static BitRange all(int bytes) {
    return new BitRange(0, bytes * Byte.SIZE - 1);
  }

  public static BitRange parse(String text) throws BadInput {
    Matcher match = FORM.matcher(text);
    if (match.matches()) {
      int first = Integer.parseInt(match.group(1));
      int last = match.group(2) == null ? first : Integer.parseInt(match.group(2));
      if (Math.max(first, last) < Long.SIZE) {
        return new BitRange(Math.min(first, last), Math.max(first, last));
      }
    }
    throw BadInput.expected(
        "a bit from 0 to 63, or a range such as 8-15 (8..15 if a spreadsheet makes a date of that)",
        text);
  }

  int width() {
    return high - low + 1;
  }

  long mask() {
    return (-1L >>> (Long.SIZE - width())) << low;
  }

  @Override
  public String toString() {
    return low == high ? Integer.toString(low) : low + "-" + high;
  }
}
