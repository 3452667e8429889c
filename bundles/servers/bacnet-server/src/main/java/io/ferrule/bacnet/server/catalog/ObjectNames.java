package io.ferrule.bacnet.server.catalog;

import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.mapping.BadInput;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** Builds the names of one device's objects, no two alike. */
public final class ObjectNames {
  private static final int LONGEST = 250;

  private final String delimiter;
  private final Map<String, ObjectId> taken = new HashMap<>();

  ObjectNames(String delimiter) {
    this.delimiter = delimiter;
  }

  /** A name, or a text for people, as a key or a cell gives it. */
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

  /** The name that is wished for, with the instance after it for as long as it is taken. */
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
