package io.ferrule.bacnet.server.layout;

import de.siegmar.fastcsv.writer.CsvWriter;
import io.ferrule.api.config.Download;
import io.ferrule.bacnet.encoding.ObjectId;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes the Engineering Data Exchange (EDE) sheets, layout 2.3, from which a BMS imports the
 * object list.
 */
public final class EdeExport {
  private static final String CSV = "text/csv; charset=utf-8";
  private static final int MANDATORY = 5;
  private static final List<String> COLUMNS =
      List.of(
          "# keyname",
          "device obj.-instance",
          "object-name",
          "object-type",
          "object-instance",
          "description",
          "present-value-default",
          "min-present-value",
          "max-present-value",
          "settable",
          "supports COV",
          "hi-limit",
          "low-limit",
          "state-text-reference",
          "unit-code",
          "vendor-specific-address");

  private final ServerLayout layout;
  private final Map<List<String>, Integer> stateTexts = new LinkedHashMap<>();

  private EdeExport(ServerLayout layout) {
    this.layout = layout;
    layout.devices().stream()
        .flatMap(device -> device.pointObjects().values().stream())
        .map(PointObject::states)
        .filter(states -> !states.isEmpty())
        .forEach(states -> stateTexts.putIfAbsent(states, stateTexts.size() + 1));
  }

  public static List<Download> downloads(String server, ServerLayout layout) {
    String name = server.replaceAll("[^A-Za-z0-9_-]", "_");
    return List.of(
        new Download(
            "ede",
            "EDE sheet",
            name + "_EDE.csv",
            CSV,
            out -> write(out, new EdeExport(layout)::objects)),
        new Download(
            "ede-states",
            "EDE state texts",
            name + "_StateTexts.csv",
            CSV,
            out -> write(out, new EdeExport(layout)::states)));
  }

  private static void write(OutputStream out, Consumer<CsvWriter> sheet) throws IOException {
    Writer text = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
    try {
      // The headings begin with #, and importers know them only without quotes.
      sheet.accept(
          CsvWriter.builder().fieldSeparator(';').commentCharacter('!').bufferSize(0).build(text));
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
    text.flush();
  }

  private void objects(CsvWriter csv) {
    csv.writeRecord("#Engineering-Data-Exchange - B.I.G.-EU");
    csv.writeRecord("PROJECT_NAME", text(layout.gateway().name()));
    csv.writeRecord(
        "VERSION_OF_REFERENCEFILE",
        Long.toString(layout.devices().stream().mapToLong(ServedDevice::revision).sum()));
    csv.writeRecord("TIMESTAMP_OF_LAST_CHANGE", LocalDate.now(ZoneId.systemDefault()).toString());
    csv.writeRecord("AUTHOR_OF_LAST_CHANGE", "Ferrule");
    csv.writeRecord("VERSION_OF_LAYOUT", "2.3");
    csv.writeRecord(
        IntStream.range(0, COLUMNS.size())
            .mapToObj(at -> (at == 0 ? "#" : "") + (at < MANDATORY ? "mandatory" : "optional"))
            .toList());
    csv.writeRecord(COLUMNS);
    for (ServedDevice device : layout.devices()) {
      device.objects().forEach(id -> csv.writeRecord(row(device, id)));
    }
  }

  private List<String> row(ServedDevice device, ObjectId id) {
    List<Object> row =
        new ArrayList<>(
            List.of(
                device.instance() + "_" + id.type() + "_" + id.instance(),
                device.instance(),
                text(device.nameOf(id).orElseThrow()),
                id.type(),
                id.instance()));
    PointObject pointObject = device.pointObjects().get(id);
    if (pointObject == null) {
      row.add(id.equals(device.id()) ? text(device.description()) : "");
      row.addAll(Collections.nCopies(COLUMNS.size() - row.size(), ""));
    } else {
      row.addAll(List.of(text(pointObject.description()), ""));
      row.addAll(
          pointObject.limits().isEmpty()
              ? List.of("", "")
              : pointObject.limits().stream()
                  .map(
                      limit ->
                          new BigDecimal(limit.toString()).stripTrailingZeros().toPlainString())
                  .toList());
      row.addAll(List.of(pointObject.writable() ? "Y" : "N", "Y", "", ""));
      row.add(Objects.toString(stateTexts.get(pointObject.states()), ""));
      row.add(
          pointObject.family() == PointObjectType.ValueFamily.ANALOG
              ? Integer.toString(pointObject.units())
              : "");
      row.add(pointObject.isConstant() ? "" : text(pointObject.point()));
    }
    return row.stream().map(Object::toString).toList();
  }

  private void states(CsvWriter csv) {
    csv.writeRecord("#State Text Reference");
    csv.writeRecord(
        "#Reference Number",
        "Text 1 or Inactive-Text",
        "Text 2 or Active-Text",
        "Text 3",
        "Text 4",
        "Text n");
    stateTexts.forEach(
        (states, number) ->
            csv.writeRecord(
                Stream.concat(Stream.of(number.toString()), states.stream().map(EdeExport::text))
                    .toList()));
  }

  /** A spreadsheet would run a cell that begins like a formula. */
  private static String text(String text) {
    return text.matches("(?s)\\s*[=+@-].*") ? "'" + text : text;
  }
}
