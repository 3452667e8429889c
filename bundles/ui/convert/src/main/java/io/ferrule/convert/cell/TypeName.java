package io.ferrule.convert.cell;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a maker's name for a data type says.
 *
 * @param size in bits, or the number in a string's name; 0 if the name does not say
 * @param order the suffix for the byte order, such as {@code be}; may be empty
 */
public record TypeName(Family family, int size, String order) {

  /** How the bits are read. */
  public enum Family {
    BOOL,
    SIGNED,
    UNSIGNED,
    /** The name does not say whether it is signed. */
    INTEGER,
    FLOAT,
    BCD,
    SIGN_MAGNITUDE,
    TEXT
  }

  private static final Pattern SUFFIX =
      Pattern.compile(
          "(.+?)(be|le|sw|hwlw|lwhw|swap|swapped|wordswap|wordswapped|inverse|reversed?|bigendian|littleendian|abcd|cdab|badc|dcba)");
  private static final List<String> STRUCT_TYPES =
      List.of("int16", "uint16", "int32", "uint32", "int64", "uint64", "float32", "float64");
  private static final Pattern SIZED = Pattern.compile("(\\D*)([0-9]{0,3})(\\D*)");

  public static Optional<TypeName> parse(String text) {
    // The formats of Python's struct module, in which case matters.
    if (text.matches("[<>][hHiIqQfd]")) {
      String name = STRUCT_TYPES.get("hHiIqQfd".indexOf(text.charAt(1)));
      return parse(name, text.startsWith(">") ? "be" : "le");
    }
    // These stand for a list of values or for a scale, which a type's key would hide.
    if (text.matches("(?i).*([0-9] ?[*x×/,.]|[*×] ?[0-9]|[0-9] ?[\\[(] ?[0-9]).*")) {
      return Optional.empty();
    }
    String key = CellWords.key(text).replaceAll("ieee(754)?|(?<=[0-9])t$", "");
    Matcher suffix = SUFFIX.matcher(key);
    return parse(key, "")
        .or(() -> suffix.matches() ? parse(suffix.group(1), suffix.group(2)) : Optional.empty());
  }

  private static Optional<TypeName> parse(String key, String order) {
    Matcher parts = SIZED.matcher(key);
    if (key.isEmpty() || !parts.matches()) {
      return Optional.empty();
    }
    int number = parts.group(2).isEmpty() ? 0 : Integer.parseInt(parts.group(2));
    String word = parts.group(1) + parts.group(3);
    if (number == 0) {
      return fixed(word, order).or(() -> family(word).map(it -> new TypeName(it, 0, order)));
    }
    if (word.matches("bits?")) {
      // "bit3" could be a position, and "bit16" a size.
      boolean sizeFirst = parts.group(1).isEmpty();
      Family family = number >= 16 && sizeFirst ? Family.INTEGER : Family.UNSIGNED;
      return Optional.of(new TypeName(number == 1 ? Family.BOOL : family, number, order))
          .filter(any -> sizeFirst || number >= 16);
    }
    boolean bytes = parts.group(3).startsWith("byte");
    return family(word.replaceFirst("bit(?!field|map|mask)(s(?!ign))?|byte(s(?!ign|tr))?", ""))
        .map(it -> new TypeName(it, bytes && it != Family.TEXT ? number * 8 : number, order))
        .filter(TypeName::exists);
  }

  private boolean exists() {
    return switch (family) {
      case TEXT -> true;
      case FLOAT -> size == 32 || size == 64;
      default -> size == 8 || (size % 16 == 0 && size <= 64);
    };
  }

  private static Optional<TypeName> fixed(String word, String order) {
    TypeName type =
        switch (word) {
          case "bool", "boolean", "bit", "digital", "coil" -> new TypeName(Family.BOOL, 1, order);
          case "byte", "uchar", "usint", "unsignedchar" -> new TypeName(Family.UNSIGNED, 8, order);
          case "word", "uword", "ushort", "unsignedshort", "unsignedword" ->
              new TypeName(Family.UNSIGNED, 16, order);
          case "dword", "udword", "udint", "doubleword" -> new TypeName(Family.UNSIGNED, 32, order);
          case "qword", "lword", "ulint" -> new TypeName(Family.UNSIGNED, 64, order);
          case "short", "signedshort", "sword", "signedword", "sunssf" ->
              new TypeName(Family.SIGNED, 16, order);
          case "dint", "sdword" -> new TypeName(Family.SIGNED, 32, order);
          case "lint" -> new TypeName(Family.SIGNED, 64, order);
          case "double", "lreal" -> new TypeName(Family.FLOAT, 64, order);
          default -> null;
        };
    return Optional.ofNullable(type);
  }

  private static Optional<Family> family(String word) {
    Family family =
        switch (word) {
          case "u",
              "ui",
              "un",
              "uns",
              "uint",
              "intu",
              "unsigned",
              "unsignedint",
              "unsignedinteger",
              "uinteger",
              "integerunsigned",
              "ulong",
              "unsignedlong",
              "word",
              "dword",
              "enum",
              "acc",
              "hex",
              "rawhex",
              "bitfield",
              "bitmap",
              "bitmask",
              "flags" ->
              Family.UNSIGNED;
          case "s",
              "i",
              "si",
              "int",
              "sint",
              "ints",
              "signed",
              "signedint",
              "signedinteger",
              "integersigned",
              "slong",
              "signedlong",
              "long" ->
              Family.SIGNED;
          case "integer" -> Family.INTEGER;
          case "f", "fp", "float", "real", "single", "floatingpoint" -> Family.FLOAT;
          case "bcd" -> Family.BCD;
          case "sm", "signmag" -> Family.SIGN_MAGNITUDE;
          case "string", "str", "char", "chars", "text", "ascii", "asciistring" -> Family.TEXT;
          default -> null;
        };
    return Optional.ofNullable(family);
  }
}
