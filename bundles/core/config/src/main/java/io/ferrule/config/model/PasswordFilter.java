package io.ferrule.config.model;

import io.ferrule.config.support.FileContent;
import io.ferrule.config.support.MessageText;
import io.ferrule.config.support.TextFile;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Recognizes a password by its key, even a misspelled one, and removes passwords from .cfg files.
 */
public final class PasswordFilter {
  private static final String LEFT_OUT = "# A password is left out here.";
  private static final List<String> PASSWORD = List.of("password");
  private static final Pattern COMMENTED_OUT =
      Pattern.compile("([\\p{L}\\p{N}_.-]{1,128}+)\\h*+[=:]\\h*+\\S");
  private static final Pattern BETWEEN_WORDS = Pattern.compile("[^\\p{L}]+");

  private PasswordFilter() {}

  public static boolean isSecret(String key) {
    return MessageText.lower(key).contains("passw")
        || MessageText.nearest(key, PASSWORD, 2).isPresent();
  }

  public static Set<String> keysIn(ConfigKeys keys) {
    return keys.map().keySet().stream()
        .filter(PasswordFilter::isSecret)
        .map(MessageText::lower)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  public static boolean areIn(byte[] cfg) {
    return TextFile.decode(cfg).lines().stream().anyMatch(line -> !without(line).equals(line));
  }

  /**
   * The .cfg file without anything that may be a password, even in a comment or an unreadable line.
   */
  public static FileContent strip(FileContent cfg) {
    TextFile text = TextFile.decode(cfg.bytes());
    List<String> lines = text.lines().stream().map(PasswordFilter::without).toList();
    return lines.equals(text.lines()) ? cfg : FileContent.of(text.encode(lines));
  }

  private static String without(String line) {
    CfgLine parsed = CfgLine.parse(line);
    if (parsed instanceof CfgLine.Entry entry) {
      if (isSecret(entry.key()) && entry.start() < line.stripTrailing().length()) {
        return LEFT_OUT;
      }
      return isInComment(line.substring(entry.end())) ? line.substring(0, entry.end()) : line;
    }
    boolean found =
        parsed instanceof CfgLine.Fault
            ? words(line).anyMatch(PasswordFilter::isSecret)
            : isInComment(line);
    return found ? LEFT_OUT : line;
  }

  /** A line that could not be read may have been made a comment, and may lack its = sign. */
  private static boolean isInComment(String comment) {
    return words(comment).limit(1).anyMatch(PasswordFilter::isSecret)
        || COMMENTED_OUT.matcher(comment).results().anyMatch(key -> isSecret(key.group(1)));
  }

  private static Stream<String> words(String text) {
    return BETWEEN_WORDS.splitAsStream(text).filter(word -> !word.isEmpty());
  }
}
