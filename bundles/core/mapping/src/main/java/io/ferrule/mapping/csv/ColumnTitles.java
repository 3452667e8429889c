package io.ferrule.mapping.csv;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The columns of a device or server table, and the synonyms that are accepted as their titles.
 *
 * @param name the column that names the point: {@code name} or {@code point}
 */
public record ColumnTitles(String name, List<String> optional) {
  private static final Pattern FILLER = Pattern.compile("[\\p{Z}\\s_./*:-]");

  List<String> required() {
    return List.of(name, "address", "type");
  }

  List<String> all() {
    return Stream.concat(required().stream(), optional.stream()).toList();
  }

  /** Whether the title is the column's own name, which beats a synonym. */
  static boolean isExact(String title, String column) {
    return key(title).equals(key(column));
  }

  Optional<String> find(String title) {
    List<String> all = all();
    String key = key(title);
    return all.stream()
        .filter(column -> key.equals(key(column)))
        .findFirst()
        .or(() -> Optional.of(synonym(key)).filter(all::contains));
  }

  static String key(String title) {
    return FILLER.matcher(CellText.toHalfWidth(title).toLowerCase(Locale.ROOT)).replaceAll("");
  }

  // "Length" and "quantity" are left out: in makers' lists they count registers, not values.
  private String synonym(String key) {
    return switch (key) {
      case "name", "point", "pointname", "tag", "tagname", "signal", "variable" -> name;
      case "addr", "register", "reg", "registeraddress", "modbusaddress", "object" -> "address";
      case "datatype", "valuetype", "dataformat", "format" -> "type";
      case "rw", "readwrite", "accessmode", "permission" -> "access";
      case "byteorder", "wordorder", "endianness", "endian" -> "order";
      case "scaling", "scalefactor", "factor", "multiplier" -> "scale";
      case "bits", "bitnumber", "bitno", "bitindex" -> "bit";
      case "repeat" -> "count";
      case "units", "engineeringunit", "engineeringunits", "engunits", "uom" -> "unit";
      case "minimum", "minvalue", "lowlimit" -> "min";
      case "maximum", "maxvalue", "highlimit" -> "max";
      case "poll", "pollinterval", "pollinginterval", "pollrate", "scanrate" -> "interval";
      case "desc", "comment", "comments", "note", "notes", "remark", "remarks" -> "description";
      case "noreading",
          "nodata",
          "missingvalue",
          "missingvalues",
          "invalidvalue",
          "invalidvalues" ->
          "missing";
      case "statetext", "statetexts", "enum", "enumeration" -> "states";
      case "readexpression", "readformula", "expression", "formula" -> "decode";
      case "writeexpression", "writeformula" -> "encode";
      case "fallbackvalue", "substitute" -> "fallback";
      case "releasevalue", "relinquish" -> "release";
      default -> "";
    };
  }
}
