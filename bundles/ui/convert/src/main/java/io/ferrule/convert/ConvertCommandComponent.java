package io.ferrule.convert;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.api.table.TableSources.ConvertedSheet;
import io.ferrule.api.table.TableSources.Question;
import io.ferrule.convert.column.ConvertOptions;
import io.ferrule.convert.file.UserFiles;
import io.ferrule.convert.row.SheetConverter;
import io.ferrule.internal.file.SafeFile;
import io.ferrule.mapping.BadInput;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import org.osgi.service.component.annotations.Component;

/** Converts a sheet to a table. Exits 1 if a question is open or the file cannot be converted. */
@Component(property = "ferrule.command=convert")
public final class ConvertCommandComponent implements ToolProvider {
  private static final int USAGE = 2;

  @Override
  public String name() {
    return "convert";
  }

  @Override
  public int run(PrintWriter out, PrintWriter err, String... args) {
    List<String> rest = new ArrayList<>(List.of(args));
    String source = CommandArguments.take(rest, "file");
    String target = CommandArguments.take(rest, "out");
    ConvertOptions options;
    try {
      options = new ConvertOptions(rest);
    } catch (BadInput bad) {
      err.println("convert: " + bad.getMessage());
      return USAGE;
    }
    try {
      ConvertedSheet result = SheetConverter.convert(UserFiles.read(source), options);
      list(out, "Left out:", result.leftOut());
      list(out, "Notes:", result.notes());
      if (!result.error().isEmpty()) {
        throw new BadInput(source + ": " + result.error());
      }
      if (!result.questions().isEmpty()) {
        result.questions().forEach(question -> print(out, question));
        out.println(
            "Nothing was written. Add one option for each question, and run the command again.");
        return 1;
      }
      write(source, target, result.table());
      out.println(
          "Wrote "
              + target
              + ". Rows: "
              + (result.table().lines().count() - 1)
              + ". Compare the values with the device's display.");
      return 0;
    } catch (BadInput bad) {
      err.println("convert: " + bad.getMessage());
      return 1;
    }
  }

  private static void write(String source, String target, String table) throws BadInput {
    try {
      Path path = Path.of(target).toAbsolutePath();
      if (Files.exists(path)
          && (!Files.isRegularFile(path) || Files.isSameFile(path, Path.of(source)))) {
        throw new BadInput(
            target + " is the sheet itself, or is no ordinary file; give --out another name");
      }
      SafeFile.replace(path, table.getBytes(UTF_8), false);
    } catch (IOException | InvalidPathException e) {
      throw new BadInput("cannot write " + target + ": " + UserFiles.cause(e));
    }
  }

  private static void list(PrintWriter out, String heading, List<String> lines) {
    if (!lines.isEmpty()) {
      out.println(heading);
      lines.forEach(line -> out.println("  " + line));
    }
  }

  private static void print(PrintWriter out, Question question) {
    out.println(question.text());
    List<String> typed = question.answers().stream().map(answer -> typed(answer.option())).toList();
    int width = typed.stream().mapToInt(String::length).max().orElse(0);
    for (int index = 0; index < typed.size(); index++) {
      String option = typed.get(index);
      out.println(
          "  "
              + option
              + " ".repeat(width - option.length() + 2)
              + question.answers().get(index).meaning());
    }
  }

  /** The option as it is typed in a shell. Text from the sheet must not run there as a command. */
  private static String typed(String option) {
    String[] parts = option.split("=", 2);
    String value = parts[1];
    if (!value.matches("[\\p{L}\\p{N}_=:/.-]+")) {
      value =
          value.matches("[^\"$`\\\\!]*")
              ? '"' + value + '"'
              : "'" + value.replace("'", "'\\''") + "'";
    }
    return "--" + parts[0] + " " + value;
  }
}
