package io.ferrule.convert;

import io.ferrule.api.config.Problem;
import io.ferrule.api.table.TableSources.Template;
import io.ferrule.convert.file.UserFiles;
import io.ferrule.convert.row.CheckedTable;
import io.ferrule.convert.template.ServedTable;
import io.ferrule.convert.template.TemplateLibrary;
import io.ferrule.internal.text.TextEncoding;
import io.ferrule.mapping.BadInput;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import org.osgi.service.component.annotations.Component;

/**
 * Lists the templates, or prints one. For {@code init}, which passes {@code into}, it writes the
 * tables of the profile {@code modbus} to that folder.
 */
@Component(property = "ferrule.command=template")
public final class TemplateCommandComponent implements ToolProvider {

  @Override
  public String name() {
    return "template";
  }

  @Override
  public int run(PrintWriter out, PrintWriter err, String... args) {
    List<String> rest = new ArrayList<>(List.of(args));
    String name = CommandArguments.take(rest, "template");
    String into = CommandArguments.take(rest, "into");
    Consumer<String> warnings = warning -> err.println("warning: " + warning);
    List<Template> all =
        new TemplateLibrary(Path.of(CommandArguments.take(rest, "home"), "etc")).all(warnings);
    if (name.isEmpty()) {
      out.println(listing(all));
      return 0;
    }
    try {
      Template template = find(name, all);
      if (into.isEmpty()) {
        out.print(template.table());
      } else {
        writeTables(template, Path.of(into, "tables"), warnings);
        if (template.shipped()) {
          out.println(
              template.title()
                  + ": not tried on hardware. Compare the values with the meter's display.");
        }
      }
      out.flush();
      return 0;
    } catch (BadInput | IOException bad) {
      err.println("template: " + bad.getMessage());
      return 1;
    }
  }

  private static Template find(String name, List<Template> all) throws BadInput {
    if (name.matches("(?i).*([/\\\\].*|\\.(csv|tsv|txt|xlsx?))")) {
      byte[] file = UserFiles.read(name);
      if (name.matches("(?i).*\\.xlsx?") || TextEncoding.detect(file).invalidLine() > 0) {
        throw new BadInput(name + " is not a table in CSV; make one with \"ferrule convert\"");
      }
      return new Template(name, name, false, TextEncoding.decode(file));
    }
    return all.stream()
        .filter(template -> template.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInput(
                    "there is no template "
                        + BadInput.quote(name)
                        + "; name a .csv file, or one of these:\n"
                        + listing(all)));
  }

  private static void writeTables(Template template, Path folder, Consumer<String> warnings)
      throws BadInput, IOException {
    CheckedTable table = CheckedTable.read(template.name(), template.table());
    if (!table.errors().isEmpty()) {
      throw new BadInput(
          "the table has errors; if it is a maker's sheet, use \"ferrule convert\" first\n"
              + table.errors().stream().map(Problem::toString).collect(Collectors.joining("\n")));
    }
    Files.createDirectories(folder);
    Files.writeString(folder.resolve("device.csv"), template.table());
    Files.writeString(folder.resolve("served.csv"), ServedTable.of(table.rows(), warnings));
  }

  private static String listing(List<Template> all) {
    return all.stream()
            .map(
                each ->
                    "  %-10s %s%s\n"
                        .formatted(each.name(), each.title(), each.shipped() ? "" : " (your own)"))
            .collect(Collectors.joining())
        + "Ferrule's own templates have not been tried on hardware.";
  }
}
