package io.ferrule.bacnet.server.catalog;

import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.mapping.BadInput;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** Builds the names of one device's objects, and keeps them unique. */
public final class ObjectNames {
  private static final int LONGEST = 250;

  private final String delimiter;
  private final Map<String, ObjectId> taken = new HashMap<>();

  ObjectNames(String delimiter) {
    this.delimiter = delimiter;
  }

  /** Checks a name or description from a key or a table cell. */
  public static String printable(String text) throws BadInput {
    if (text.isEmpty()
        || text.length() > LONGEST
        || text.chars().anyMatch(Character::isISOControl)) {
      throw BadInput.expected("1 to " + LONGEST + " printable characters", text);
    }
    return text;
  }

  String join(String... parts) {
    return Arrays.stream(parts)
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining(delimiter));
  }

  /** Assigns the preferred name. If that is taken, the instance is appended until it is unique. */
  String assign(String preferredName, ObjectId id) {
    String name = preferredName;
    while (taken.putIfAbsent(name, id) != null) {
      name += delimiter + id.instance();
    }
    return name;
  }

  Map<String, ObjectId> assigned() {
    return Collections.unmodifiableMap(taken);
  }
}
