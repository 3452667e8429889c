package io.ferrule.convert.template;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.api.table.TableSources.Template;
import io.ferrule.convert.file.UserFiles;
import io.ferrule.internal.text.TextEncoding;
import io.ferrule.mapping.BadInput;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/**
 * The shipped templates, and the user's own in {@code etc/templates}. A template is a table whose
 * first line is a comment with its title. The user's replaces a shipped one of the same name.
 */
public final class TemplateLibrary {
  private static final int MOST_OWN = 200;
  private static final int MAX_OWN_BYTES = 256 << 10;
  private static final String SUFFIX = ".csv";

  private final Path folder;

  public TemplateLibrary(Path etc) {
    folder = etc.resolve("templates");
  }

  /** In order of name. A file that cannot be used is logged and left out. */
  public List<Template> all() {
    return all(problem -> LoggerFactory.getLogger(TemplateLibrary.class).warn("{}", problem));
  }

  public List<Template> all(Consumer<String> problems) {
    Map<String, Template> all = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    resource("index.txt")
        .lines()
        .forEach(name -> all.put(name, of(name, resource(name + SUFFIX), true)));
    for (Path file : ownFiles(problems)) {
      String name = file.getFileName().toString();
      name = name.substring(0, name.length() - SUFFIX.length());
      all.remove(name);
      try {
        byte[] bytes = UserFiles.read(file.toString());
        if (bytes.length > MAX_OWN_BYTES) {
          throw new BadInput(
              file + " is larger than a template may be, " + (MAX_OWN_BYTES >> 10) + " KiB");
        }
        all.put(name, of(name, TextEncoding.decode(bytes), false));
      } catch (BadInput bad) {
        problems.accept(String.valueOf(bad.getMessage()));
      }
    }
    return List.copyOf(all.values());
  }

  private List<Path> ownFiles(Consumer<String> problems) {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      List<Path> found =
          files
              .filter(
                  file ->
                      file.getFileName().toString().matches("(?i)[^.].*\\.csv")
                          && Files.isRegularFile(file))
              .sorted()
              .toList();
      if (found.size() > MOST_OWN) {
        problems.accept(
            folder + " has more than " + MOST_OWN + " templates; the rest are left out");
      }
      return found.subList(0, Math.min(found.size(), MOST_OWN));
    } catch (IOException e) {
      problems.accept("cannot read " + folder + ": " + UserFiles.cause(e));
      return List.of();
    }
  }

  private static Template of(String name, String table, boolean shipped) {
    String title =
        table
            .lines()
            .limit(1)
            .filter(line -> line.startsWith("#"))
            .map(line -> line.replaceAll("\\p{Cc}", " ").substring(1).strip())
            .findFirst()
            .orElse(name);
    return new Template(name, title, shipped, table);
  }

  private static String resource(String name) {
    try (InputStream in = TemplateLibrary.class.getResourceAsStream("/templates/" + name)) {
      return new String(Objects.requireNonNull(in, name).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
