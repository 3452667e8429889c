package io.ferrule.shell;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Prints text and tables. Control characters are replaced, so that text from devices and users
 * cannot control the terminal.
 */
final class TerminalOutput {
  private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

  /** The maximum column width, so that one long cell does not widen every row. */
  private static final int WIDEST = 48;

  private TerminalOutput() {}

  static String printable(String text) {
    return UNPRINTABLE.matcher(text).replaceAll("?");
  }

  static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  static void table(List<String> header, List<List<String>> rows, PrintWriter out) {
    List<List<String>> all = new ArrayList<>(rows);
    all.add(0, header);
    int[] widths = new int[header.size()];
    all.forEach(
        row ->
            Arrays.setAll(widths, i -> Math.max(widths[i], Math.min(WIDEST, row.get(i).length()))));
    for (List<String> row : all) {
      String line =
          IntStream.range(0, widths.length)
              .mapToObj(
                  i ->
                      printable(row.get(i))
                          + " ".repeat(Math.max(0, widths[i] - row.get(i).length())))
              .collect(Collectors.joining("  "));
      out.println(line.stripTrailing());
    }
  }
}
