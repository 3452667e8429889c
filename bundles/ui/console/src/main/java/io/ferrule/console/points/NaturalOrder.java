package io.ferrule.console.points;

/**
 * Compares text ignoring case, and numbers in it by value: {@code holding:9} comes before {@code
 * holding:10}.
 */
public final class NaturalOrder {
  private NaturalOrder() {}

  public static int compare(String one, String other) {
    int i = 0;
    int j = 0;
    while (i < one.length() && j < other.length()) {
      int digits = digitsAt(one, i);
      int otherDigits = digitsAt(other, j);
      if (digits > 0 && otherDigits > 0 && digits != otherDigits) {
        return digits - otherDigits;
      }
      int order = Character.toLowerCase(one.charAt(i++)) - Character.toLowerCase(other.charAt(j++));
      if (order != 0) {
        return order;
      }
    }
    return one.length() - other.length();
  }

  private static int digitsAt(String text, int from) {
    int to = from;
    while (to < text.length() && text.charAt(to) >= '0' && text.charAt(to) <= '9') {
      to++;
    }
    return to - from;
  }
}
