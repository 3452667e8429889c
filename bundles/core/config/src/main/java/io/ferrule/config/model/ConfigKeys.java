package io.ferrule.config.model;

import io.ferrule.config.support.FileContent;
import io.ferrule.config.support.MessageText;
import java.lang.reflect.Array;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The keys that a user has set, with their values as trimmed text. Keys are case-insensitive. */
public final class ConfigKeys {
  public static final String NAME = "name";

  /** What Config Admin, FileInstall, Karaf and the web console add for themselves. */
  private static final Pattern BOOKKEEPING =
      Pattern.compile(
          "(?i)service\\.(pid|factoryPid|bundleLocation)|felix\\.fileinstall\\.filename"
              + "|org\\.apache\\.karaf\\.features\\.configKey|webconsole\\.configurationFactory\\..*"
              + "|_felix_\\..*|:.*");

  private final Map<String, String> map;
  private final String digest;

  private ConfigKeys(Map<String, String> map) {
    this.map = Collections.unmodifiableMap(map);
    StringBuilder all = new StringBuilder();
    map.forEach(
        (key, value) -> all.append(MessageText.lower(key) + "=" + value.length() + ":" + value));
    this.digest = FileContent.digestOf(all.toString());
  }

  /** Leaves out framework keys, blank values, and a {@code name} that equals the id's name. */
  public static ConfigKeys of(ConfigId id, Map<String, ?> properties) {
    Map<String, String> map = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    properties.forEach(
        (key, value) -> {
          String text = text(value);
          boolean ownName = key.equalsIgnoreCase(NAME) && text.equals(id.name());
          if (!text.isEmpty() && !ownName && !BOOKKEEPING.matcher(key).matches()) {
            map.put(key, text);
          }
        });
    return new ConfigKeys(map);
  }

  public static String text(@Nullable Object value) {
    if (value == null) {
      return "";
    }
    if (value.getClass().isArray()) {
      return text(
          IntStream.range(0, Array.getLength(value)).mapToObj(i -> Array.get(value, i)).toList());
    }
    if (value instanceof Collection<?> values) {
      return values.stream().map(ConfigKeys::text).collect(Collectors.joining(","));
    }
    return value.toString().strip();
  }

  /** With these keys set or, where the value is blank, removed. */
  public ConfigKeys with(ConfigId id, Map<String, String> changes) {
    Map<String, String> all = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    all.putAll(map);
    all.putAll(changes);
    return of(id, all);
  }

  public Map<String, String> map() {
    return map;
  }

  public String digest() {
    return digest;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ConfigKeys keys && digest.equals(keys.digest);
  }

  @Override
  public int hashCode() {
    return digest.hashCode();
  }

  /** Without the values, which may be passwords. */
  @Override
  public String toString() {
    return map.keySet().toString();
  }
}
