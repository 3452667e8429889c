package io.ferrule.convert.cell;

import io.ferrule.api.point.Access;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Compares titles and words without regard to case, spaces and punctuation. */
public final class CellWords {
  private static final Pattern FILLER = Pattern.compile("[^\\p{L}\\p{N}]");
  private static final Set<String> YES = Set.of("yes", "y", "true", "1", "x", "ja", "on");
  private static final Set<String> NO = Set.of("no", "n", "false", "0", "nein", "off");
  private static final Pattern NOTHING =
      Pattern.compile("(?i)[-:–—/\\\\_]*|n\\.?/?a\\.?|none|null");

  private CellWords() {}

  public static String key(String text) {
    return FILLER.matcher(text.toLowerCase(Locale.ROOT)).replaceAll("");
  }

  /** Whether a cell is empty, or holds a dash or the like in place of a value. */
  public static boolean isNothing(String text) {
    return NOTHING.matcher(text).matches();
  }

  public static Optional<Boolean> flag(String text) {
    String key = key(text);
    return YES.contains(key) || NO.contains(key)
        ? Optional.of(YES.contains(key))
        : Optional.empty();
  }

  public static Optional<Access> access(String text) {
    return switch (key(text)) {
      case "r", "ro", "read", "readonly", "rd", "只读" -> Optional.of(Access.READ);
      case "rw", "wr", "rwc", "readwrite", "readandwrite", "读写" -> Optional.of(Access.READ_WRITE);
      case "w", "wo", "write", "writeonly", "只写" -> Optional.of(Access.WRITE);
      default -> Optional.empty();
    };
  }
}
