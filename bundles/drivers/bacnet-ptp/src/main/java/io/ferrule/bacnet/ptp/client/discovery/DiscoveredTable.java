package io.ferrule.bacnet.ptp.client.discovery;

import io.ferrule.api.config.Discovered;
import io.ferrule.api.point.StatusPoint;
import io.ferrule.bacnet.application.EngineeringUnits;
import io.ferrule.bacnet.application.PropertyId;
import io.ferrule.bacnet.application.PropertyRef;
import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.ptp.client.point.ObjectFamily;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The rows that object discovery has found, with names that are valid in a table. Thread-safe. */
final class DiscoveredTable {
  private static final List<String> COLUMNS =
      List.of("name", "address", "type", "access", "unit", "states", "description");
  private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Z}\uFFFD]+");
  private static final int LONGEST_TEXT = 150;
  private static final int MAX_STATES = 256;

  private final List<List<String>> rows = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final Set<String> names =
      Stream.of(StatusPoint.values())
          .map(point -> point.info().name())
          .collect(Collectors.toCollection(HashSet::new));

  /** The properties to read for an object's row. */
  static List<PropertyRef> properties(ObjectId object) {
    IntStream own =
        switch (ObjectFamily.of(object).orElseThrow()) {
          case ANALOG -> IntStream.of(PropertyId.UNITS);
          case BINARY -> IntStream.empty();
          case MULTI_STATE -> IntStream.of(PropertyId.STATE_TEXT);
        };
    return IntStream.concat(IntStream.of(PropertyId.OBJECT_NAME, PropertyId.DESCRIPTION), own)
        .mapToObj(property -> new PropertyRef(object, property))
        .toList();
  }

  synchronized void add(ObjectId object, PropertyBatchReader from) {
    Function<Integer, Stream<Datum>> values =
        property -> from.take(new PropertyRef(object, property)).orElse(List.of()).stream();
    rows.add(
        List.of(
            unique(first(values.apply(PropertyId.OBJECT_NAME)), object),
            object.toString(),
            ObjectFamily.of(object).orElseThrow().usualType,
            "r",
            first(values.apply(PropertyId.UNITS)),
            states(values.apply(PropertyId.STATE_TEXT).map(DiscoveredTable::text).toList()),
            first(values.apply(PropertyId.DESCRIPTION))));
  }

  synchronized void note(String note) {
    notes.add(note);
  }

  synchronized int size() {
    return rows.size();
  }

  synchronized Discovered finish(String failure) {
    return new Discovered(COLUMNS, rows, notes, failure);
  }

  /** Makes a name unique. It must not begin with #, which would turn the row into a comment. */
  private String unique(String given, ObjectId object) {
    String name = given.isEmpty() || given.startsWith("#") ? (object + " " + given).strip() : given;
    String candidate = name;
    for (int attempt = 1; !names.add(candidate); attempt++) {
      candidate = name + " (" + object + (attempt == 1 ? "" : " " + attempt) + ")";
    }
    return candidate;
  }

  /** Always numbered, so that a text which begins with a number cannot renumber its state. */
  private static String states(List<String> texts) {
    if (texts.size() < 2 || texts.size() > MAX_STATES) {
      return "";
    }
    StringJoiner cell = new StringJoiner("|");
    for (int state = 1; state <= texts.size(); state++) {
      String text = texts.get(state - 1).replace('|', '/');
      cell.add(state + "=" + (text.isEmpty() ? "state " + state : text));
    }
    return cell.toString();
  }

  private static String first(Stream<Datum> values) {
    return values.findFirst().map(DiscoveredTable::text).orElse("");
  }

  private static String text(Datum datum) {
    if (datum instanceof Datum.Text text) {
      String line =
          INVISIBLE
              .matcher(Normalizer.normalize(text.value(), Normalizer.Form.NFC))
              .replaceAll(" ")
              .strip();
      boolean cut = line.length() > LONGEST_TEXT;
      int end =
          cut && Character.isLowSurrogate(line.charAt(LONGEST_TEXT))
              ? LONGEST_TEXT - 1
              : LONGEST_TEXT;
      return cut ? line.substring(0, end).strip() : line;
    }
    return datum instanceof Datum.Enumerated units ? EngineeringUnits.symbol(units.value()) : "";
  }
}
