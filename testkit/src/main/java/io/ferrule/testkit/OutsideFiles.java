package io.ferrule.testkit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolutionException;
import org.junit.jupiter.api.extension.ParameterResolver;

/**
 * Test files that are not ours to distribute, such as captured frames and vendors' register maps.
 * They are in the folder that the property {@code ferrule.outside} names. A test that is marked
 * {@link NeedsOutsideFiles} gets this as a parameter.
 */
public final class OutsideFiles {
  private static final String PROPERTY = "ferrule.outside";

  private final Path folder;

  private OutsideFiles(Path folder) {
    this.folder = folder;
  }

  /** A file by its path in the folder, such as {@code maps/meter.xlsx}. It has to be there. */
  public Path path(String name) {
    Path file = folder.resolve(name);
    if (!Files.exists(file)) {
      throw new AssertionError(file + " is missing; check the property " + PROPERTY);
    }
    return file;
  }

  /** The lines of a UTF-8 file that are not blank. */
  public List<String> lines(String name) {
    try {
      return Files.readAllLines(path(name)).stream().filter(line -> !line.isBlank()).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The rows of a tab-separated file, by the titles in its first line. */
  public List<Map<String, String>> rows(String name) {
    List<String> lines = lines(name);
    String[] header = lines.get(0).split("\t", -1);
    List<Map<String, String>> rows = new ArrayList<>();
    for (String line : lines.subList(1, lines.size())) {
      String[] cells = line.split("\t", -1);
      Map<String, String> row = new HashMap<>();
      for (int i = 0; i < cells.length; i++) {
        row.put(header[i], cells[i]);
      }
      rows.add(row);
    }
    return rows;
  }

  /** The only source of an instance, so that no test reads the files without the tag. */
  static final class Resolver implements ParameterResolver {
    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
      return parameter.getParameter().getType() == OutsideFiles.class;
    }

    @Override
    public OutsideFiles resolveParameter(ParameterContext parameter, ExtensionContext context) {
      String folder = System.getProperty(PROPERTY);
      if (folder == null) {
        throw new ParameterResolutionException("This test needs -D" + PROPERTY + "=FOLDER");
      }
      return new OutsideFiles(Path.of(folder));
    }
  }
}
