package io.ferrule.config.support;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Helpers for the text of messages: quoting, plurals, suggestions and columns. */
public final class MessageText {
  private static final int MOST_QUOTED = 80;
  private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

  private MessageText() {}

  public static String printable(String text) {
    return UNPRINTABLE.matcher(text).replaceAll("?");
  }

  public static String quote(String text) {
    String shown = text.length() > MOST_QUOTED ? text.substring(0, MOST_QUOTED) + "..." : text;
    return '"' + printable(shown) + '"';
  }

  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  /** The cause of an I/O failure, for the user. The JDK's own message is often only the path. */
  public static String cause(IOException failure) {
    if (failure instanceof AccessDeniedException) {
      return "no permission for the user " + System.getProperty("user.name");
    }
    if (failure instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (failure instanceof NotDirectoryException) {
      return "not a folder";
    }
    if (failure instanceof FileSystemException system && system.getReason() != null) {
      return system.getReason();
    }
    return printable(failure.getMessage() == null ? failure.toString() : failure.getMessage());
  }

  /** A "did you mean" clause with the closest choice, or "" if none is close. */
  public static String didYouMean(String typed, Collection<String> choices) {
    return nearest(typed, choices, Math.min(3, 1 + typed.length() / 5))
        .or(() -> choices.stream().filter(choice -> overlap(typed, choice)).sorted().findFirst())
        .map(choice -> "; did you mean " + quote(choice) + "?")
        .orElse("");
  }

  /** The choice with the smallest edit distance, ignoring case. */
  public static Optional<String> nearest(
      String typed, Collection<String> choices, int maxDistance) {
    String best = null;
    int least = maxDistance + 1;
    for (String choice : choices) {
      if (Math.abs(choice.length() - typed.length()) <= maxDistance) {
        int distance = editDistance(lower(typed), lower(choice));
        if (distance < least || (distance == least && best != null && choice.compareTo(best) < 0)) {
          best = choice;
          least = distance;
        }
      }
    }
    return Optional.ofNullable(best);
  }

  /** Rows of equal length as lines, with their cells lined up. */
  public static List<String> columns(List<List<String>> table) {
    int[] widths = new int[table.get(0).size()];
    table.forEach(cells -> Arrays.setAll(widths, i -> Math.max(widths[i], cells.get(i).length())));
    List<String> lines = new ArrayList<>();
    for (List<String> cells : table) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        line.append(cells.get(i)).append(" ".repeat(widths[i] - cells.get(i).length() + 2));
      }
      lines.add(printable(line.toString().stripTrailing()));
    }
    return lines;
  }

  public static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }

  private static boolean overlap(String typed, String choice) {
    return Math.min(typed.length(), choice.length()) >= 3
        && (lower(typed).startsWith(lower(choice)) || lower(choice).startsWith(lower(typed)));
  }

  /** Edit distance, in which two swapped letters count once. */
  private static int editDistance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
