package io.ferrule.runtime.profile;

import io.ferrule.runtime.host.CommandException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;

/**
 * One file of a profile, with placeholders in its name or text.
 *
 * @param source where it is, for error messages
 * @param name its path below {@code etc/}
 */
record ProfileTemplate(Path source, String name, String text) {

  static ProfileTemplate read(Path folder, Path name) throws IOException {
    Path source = folder.resolve(name);
    return new ProfileTemplate(source, name.toString(), Files.readString(source));
  }

  /** The files to write. A placeholder in the name gives one file for each of its values. */
  Map<Path, String> fill(Map<String, List<String>> values) throws CommandException {
    Matcher inName = ProfileOption.PLACEHOLDER.matcher(name);
    if (!inName.find()) {
      return Map.of(Path.of(name), filledText(values));
    }
    String placeholder = inName.group();
    Map<Path, String> files = new HashMap<>();
    for (String value : valuesOf(placeholder, values)) {
      if (!value.matches("\\w[\\w.-]*")) {
        throw new CommandException(
            "`" + value + "` cannot be part of a file name; use letters, digits, _ and -");
      }
      Map<String, List<String>> single = new HashMap<>(values);
      single.put(placeholder, List.of(value));
      files.putAll(
          new ProfileTemplate(source, name.replace(placeholder, value), text).fill(single));
    }
    return files;
  }

  /** In one pass, so that a value which looks like a placeholder stays as it is. */
  private String filledText(Map<String, List<String>> values) throws CommandException {
    StringBuilder filled = new StringBuilder();
    Matcher found = ProfileOption.PLACEHOLDER.matcher(text);
    while (found.find()) {
      String value = String.join(",", valuesOf(found.group(), values));
      found.appendReplacement(filled, Matcher.quoteReplacement(value));
    }
    return found.appendTail(filled).toString();
  }

  private List<String> valuesOf(String placeholder, Map<String, List<String>> values)
      throws CommandException {
    List<String> found = values.getOrDefault(placeholder, List.of());
    if (found.isEmpty()) {
      throw new CommandException(
          "%s: no option gives a value for %s; see the profile's %s"
              .formatted(source, placeholder, ProfileOption.FILE));
    }
    return found;
  }
}
