package io.ferrule.modbus.master.sunspec;

import io.ferrule.api.config.Discovered;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/** Collects the rows and notes of a discovery, one model at a time. */
final class SunSpecTable {
  private static final List<String> COLUMNS =
      List.of(
          "name",
          "address",
          "type",
          "access",
          "unit",
          "exponent",
          "missing",
          "encoding",
          "states",
          "description");

  private final IntFunction<String> addressText;
  private final List<List<String>> rows = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final Set<Integer> unknown = new LinkedHashSet<>();
  private final Map<String, Integer> timesSeen = new HashMap<>();

  /** The function writes a holding register's wire address as the device's table must have it. */
  SunSpecTable(IntFunction<String> addressText) {
    this.addressText = addressText;
  }

  /** Adds a model whose points begin at the given address. */
  void add(int id, int start, int length) {
    ModelLayout layout = SunSpecModels.layout(id, length).orElse(null);
    if (layout == null) {
      unknown.add(id);
      return;
    }
    boolean padded = id == SunSpecModels.COMMON && length == layout.length() + 1;
    if (length != layout.length() && !padded) {
      notes.add(
          "model %s has %s registers from %s, where %s were expected; compare its values with the device's display"
              .formatted(id, length, addressText.apply(start), layout.length()));
    }
    int number = timesSeen.merge(layout.name(), 1, Integer::sum);
    String prefix = layout.name() + (number == 1 ? "" : Integer.toString(number)) + ".";
    List<ModelLayout.ModelPoint> present =
        layout.points().stream()
            .filter(point -> point.offset() + point.type().registers <= length)
            .toList();
    Set<String> names =
        present.stream().map(ModelLayout.ModelPoint::name).collect(Collectors.toSet());
    present.stream()
        .filter(point -> point.exponent().isEmpty() || names.contains(point.exponent()))
        .forEach(point -> rows.add(row(prefix, start, point)));
  }

  Discovered result(String failure) {
    List<String> all = new ArrayList<>(notes);
    if (!unknown.isEmpty()) {
      all.add(
          "these models are not known, and were left out: "
              + unknown.stream().map(String::valueOf).collect(Collectors.joining(", ")));
    }
    if (!rows.isEmpty()) {
      all.add("a value that the device does not have shows as a fault; you can delete its row");
    }
    return new Discovered(COLUMNS, rows, all, failure);
  }

  private List<String> row(String prefix, int start, ModelLayout.ModelPoint point) {
    return List.of(
        prefix + point.name(),
        addressText.apply(start + point.offset()),
        point.type().tableType,
        "r",
        point.unit(),
        point.exponent().isEmpty() ? "" : prefix + point.exponent(),
        point.type().marker,
        point.type().isText() ? "utf-8" : "",
        point.states(),
        point.description());
  }
}
