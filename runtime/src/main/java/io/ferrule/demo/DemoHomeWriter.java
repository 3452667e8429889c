package io.ferrule.demo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Writes the demo's home from {@code plant.conf} and the profiles' tables. */
final class DemoHomeWriter {
  private static final String ON_TCP = "port = tcp\n";

  private DemoHomeWriter() {}

  static void write(Path sources, Path profiles, Placeholders placeholders, Path etc)
      throws IOException {
    Path tables = Files.createDirectories(etc.resolve("tables"));
    copy(sources.resolve("tables"), "", tables);
    for (Path profile : list(profiles)) {
      copy(profile.resolve("tables"), profile.getFileName().toString(), tables);
    }

    addUnits(tables.resolve("chiller.csv"));
    Map<String, String> files = sections(Files.readAllLines(sources.resolve("plant.conf")));
    if (placeholders.has("LINE")) {
      Map.copyOf(files)
          .forEach(
              (name, keys) -> {
                if (keys.contains(ON_TCP)) {
                  files.put(name + "-rtu", keys.replace(ON_TCP, "port = rtu\n"));
                }
              });
      files.put("io.ferrule.port-rtu", "device = @LINE@\n");
    }
    for (Map.Entry<String, String> file : files.entrySet()) {
      Files.writeString(etc.resolve(file.getKey() + ".cfg"), placeholders.fill(file.getValue()));
    }
  }

  /** The profile leaves a real plant's units to its user. The simulated plant's are known. */
  private static void addUnits(Path table) throws IOException {
    String row = ",analog-\\w+:\\d+,float32,rw?,)(?=,)";
    Files.writeString(
        table,
        Files.readString(table)
            .replaceFirst("# The manual gives no units.*\\R", "")
            .replaceAll("((?:Temp|Water Setpoint)" + row, "$1°C")
            .replaceAll("(Pressure" + row, "$1kPa")
            .replaceAll("(Limit Setpoint" + row, "$1%"));
  }

  private static Map<String, String> sections(List<String> lines) {
    Map<String, String> sections = new LinkedHashMap<>();
    String name = "";
    for (String line : lines) {
      if (line.startsWith("[")) {
        name = line.substring(1, line.indexOf(']'));
      } else if (!line.isBlank() && !line.startsWith("#")) {
        sections.merge(name, line + "\n", String::concat);
      }
    }
    return sections;
  }

  private static void copy(Path from, String profile, Path to) throws IOException {
    for (Path table : list(from)) {
      String name = table.getFileName().toString();
      Files.copy(table, to.resolve(name.startsWith(profile) ? name : profile + "-" + name));
    }
  }

  private static List<Path> list(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.toList();
    }
  }
}
