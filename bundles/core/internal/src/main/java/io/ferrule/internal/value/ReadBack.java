package io.ferrule.internal.value;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells a read-back that is only rounded from one that differs. */
public final class ReadBack {
  /** An integer point's encoding, and its step if it states one, as in {@code int16 x0.1}. */
  private static final Pattern STEP =
      Pattern.compile("(?:u?int|bcd|signmag)[0-9]+(?:[^,]*? x-?([0-9.]+(?:E[+-]?[0-9]+)?))?.*");

  /**
   * The fraction by which a read-back may differ when the point is scaled by an expression, so its
   * step is unknown.
   */
  private static final double UNKNOWN_STEP = 0.005;

  private ReadBack() {}

  /**
   * Whether the two are equal within the resolution of the point's encoding.
   *
   * @param fractions whether the point's values can have a fraction
   */
  public static boolean matches(String encoding, boolean fractions, double written, double read) {
    double halfStep = 0;
    Matcher whole = STEP.matcher(encoding);
    if (encoding.contains(", encode ")) {
      halfStep = fractions ? Math.abs(written) * UNKNOWN_STEP : 0;
    } else if (whole.matches()) {
      halfStep = (whole.group(1) == null ? 1 : Double.parseDouble(whole.group(1))) / 2;
    }
    return Math.abs(written - read) <= halfStep + (fractions ? Math.ulp((float) written) : 0);
  }
}
