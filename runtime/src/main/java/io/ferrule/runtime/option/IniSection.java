package io.ferrule.runtime.option;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.runtime.host.CommandException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** One {@code [name]} of an INI file, with the {@code key = value} lines below it. */
public final class IniSection {
  private static final int MAX_BYTES = 64 << 10;

  private final String source;
  private final String name;
  private final int line;
  private final List<KeyLine> entries = new ArrayList<>();

  private record KeyLine(String key, String value, int line) {}

  private IniSection(String source, String name, int line) {
    this.source = source;
    this.name = name;
    this.line = line;
  }

  /**
   * Reads a whole file. The first section has no name: it holds the keys above the first title.
   *
   * @param source what to call the file in an error message
   */
  public static List<IniSection> parse(String source, InputStream in)
      throws CommandException, IOException {
    byte[] bytes = in.readNBytes(MAX_BYTES + 1);
    if (bytes.length > MAX_BYTES) {
      throw new CommandException(
          source + " is larger than the limit of " + (MAX_BYTES >> 10) + " KiB");
    }
    IniSection section = new IniSection(source, "", 1);
    List<IniSection> sections = new ArrayList<>(List.of(section));
    List<String> lines = new String(bytes, UTF_8).replaceFirst("^\uFEFF", "").lines().toList();
    for (int number = 1; number <= lines.size(); number++) {
      String text = lines.get(number - 1).strip();
      if (text.isEmpty() || text.startsWith("#")) {
        continue;
      }
      int equals = text.indexOf('=');
      if (text.startsWith("[") && text.endsWith("]")) {
        section = new IniSection(source, text.substring(1, text.length() - 1).strip(), number);
        sections.add(section);
      } else if (equals > 0) {
        section.entries.add(
            new KeyLine(
                text.substring(0, equals).strip(), text.substring(equals + 1).strip(), number));
      } else {
        throw section.error(number, "expected [NAME] or KEY = VALUE");
      }
    }
    return sections;
  }

  String name() {
    return name;
  }

  /** Refuses any other key, so that a typing mistake is not ignored. */
  public void allowOnly(Set<String> keys) throws CommandException {
    for (KeyLine entry : entries) {
      if (!keys.contains(entry.key())) {
        throw error(
            entry.line(),
            "unknown key `%s`; expected %s"
                .formatted(
                    entry.key(),
                    keys.isEmpty() ? "[NAME] first" : String.join(", ", new TreeSet<>(keys))));
      }
    }
  }

  /** The values of a key that may be repeated. */
  public List<String> values(String key) {
    return entries(key).stream().map(KeyLine::value).toList();
  }

  public Optional<String> value(String key) throws CommandException {
    List<KeyLine> found = entries(key);
    if (found.size() > 1) {
      throw error(found.get(1).line(), key + " is there twice");
    }
    return found.stream().map(KeyLine::value).findFirst();
  }

  /** The items of a value that is a list with commas. */
  List<String> list(String key) throws CommandException {
    return value(key).stream()
        .flatMap(text -> Stream.of(text.split(",", -1)))
        .map(String::strip)
        .toList();
  }

  /** One of these choices, as it is written in lower case. The first is the default. */
  public <T> T choice(String key, List<T> choices) throws CommandException {
    List<String> words =
        choices.stream().map(choice -> choice.toString().toLowerCase(Locale.ROOT)).toList();
    int index = words.indexOf(value(key).orElse(words.get(0)));
    if (index < 0) {
      throw error(key, "expected one of " + String.join(", ", words));
    }
    return choices.get(index);
  }

  /** An error at the line of this key. */
  public CommandException error(String key, String cause) {
    int at = entries(key).stream().map(KeyLine::line).findFirst().orElse(line);
    return error(at, key + ": " + cause);
  }

  /** An error at the section's title. */
  public CommandException error(String cause) {
    return error(line, cause);
  }

  private CommandException error(int at, String cause) {
    return new CommandException(source + ":" + at + ": " + cause);
  }

  private List<KeyLine> entries(String key) {
    return entries.stream().filter(entry -> entry.key().equals(key)).toList();
  }
}
