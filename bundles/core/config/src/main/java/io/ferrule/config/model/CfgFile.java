package io.ferrule.config.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Problem.Severity;
import io.ferrule.config.support.FileContent;
import io.ferrule.config.support.MessageText;
import io.ferrule.config.support.TextFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Reads and rewrites .cfg files. */
public final class CfgFile {
  public static final int MOST_BYTES = 64 * 1024;
  private static final int MOST_FAULTS = 10;

  private CfgFile() {}

  public static ConfigSource parse(ConfigId id, String place, FileContent content) {
    Map<String, String> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    Map<String, Integer> lines = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    List<Problem> faults = new ArrayList<>();
    List<String> text = TextFile.decode(content.bytes()).lines();
    if (content.isFaulty() || text.stream().allMatch(String::isBlank)) {
      String fault = content.isFaulty() ? content.fault() : "is empty";
      faults.add(new Problem(Severity.ERROR, place, 0, "the file " + fault));
    }
    for (int number = 1; number <= text.size() && faults.size() < MOST_FAULTS; number++) {
      CfgLine line = CfgLine.parse(text.get(number - 1));
      if (line instanceof CfgLine.Fault fault) {
        faults.add(new Problem(Severity.ERROR, place, number, fault.message()));
      } else if (line instanceof CfgLine.Entry entry) {
        Integer first = lines.putIfAbsent(entry.key(), number);
        values.putIfAbsent(entry.key(), entry.value());
        if (first != null) {
          String message = entry.key() + ": already set on line " + first + "; remove one of them";
          faults.add(new Problem(Severity.ERROR, place, number, message));
        }
      }
    }
    if (id.isInstance()) {
      ConfigId.faultOf(id.name())
          .ifPresent(why -> faults.add(new Problem(Severity.ERROR, place, 0, "name: " + why)));
    }
    return new ConfigSource(id, place, ConfigKeys.of(id, values), content, lines, faults);
  }

  /** Returns the file changed to have exactly these keys. Comments, order and encoding are kept. */
  public static byte[] rewrite(ConfigId id, byte[] old, ConfigKeys keys) throws IOException {
    TextFile text = TextFile.decode(old);
    boolean asciiOnly = !text.charset().contains(UTF_8);
    Map<String, String> left = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    left.putAll(keys.map());
    Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    List<String> lines = new ArrayList<>();
    for (String line : text.lines()) {
      CfgLine parsed = CfgLine.parse(line);
      if (parsed instanceof CfgLine.Entry entry) {
        boolean first = seen.add(entry.key());
        String value = left.remove(entry.key());
        if (value == null) {
          boolean idle = ConfigKeys.of(id, Map.of(entry.key(), entry.value())).map().isEmpty();
          lines.add(idle && first ? line : asComment(line, entry));
        } else {
          lines.add(
              value.equals(entry.value().strip()) ? line : set(line, entry, value, asciiOnly));
        }
      } else {
        lines.add(parsed instanceof CfgLine.Fault ? "# " + MessageText.printable(line) : line);
      }
    }
    for (Map.Entry<String, String> key : left.entrySet()) {
      if (!CfgLine.KEY.matcher(key.getKey()).matches()) {
        throw new IOException(MessageText.quote(key.getKey()) + " cannot be a key in a file");
      }
      lines.add(key.getKey() + " = " + CfgLine.print(key.getValue(), asciiOnly));
    }
    if (lines.stream().allMatch(String::isBlank)) {
      lines.add("# Every key has its default.");
    }
    byte[] bytes = text.encode(lines);
    if (bytes.length > MOST_BYTES) {
      throw new IOException("the file would be larger than " + MOST_BYTES / 1024 + " KiB");
    }
    return bytes;
  }

  private static String asComment(String line, CfgLine.Entry entry) {
    return "# "
        + (PasswordFilter.isSecret(entry.key()) ? line.substring(0, entry.start()).strip() : line);
  }

  private static String set(String line, CfgLine.Entry entry, String value, boolean asciiOnly) {
    String head = line.substring(0, entry.start());
    String tail = line.substring(entry.end());
    String printed = CfgLine.print(value, asciiOnly);
    // Without quotes, a comment after it may be taken for part of the value.
    return Stream.of(head + printed + tail, head + '"' + printed + '"' + tail)
        .filter(
            each -> CfgLine.parse(each) instanceof CfgLine.Entry read && read.value().equals(value))
        .findFirst()
        .orElse(head + printed);
  }
}
