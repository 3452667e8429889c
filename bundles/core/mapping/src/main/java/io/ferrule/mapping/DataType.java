package io.ferrule.mapping;

import io.ferrule.mapping.codec.TypeFamily;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The data type of a value on the wire. Later releases add types, so this is not an enum. */
public final class DataType {
  public static final DataType BOOL = new DataType("bool", TypeFamily.BOOL, 1);
  public static final DataType INT8 = new DataType("int8", TypeFamily.SIGNED, 1);
  public static final DataType INT16 = new DataType("int16", TypeFamily.SIGNED, 2);
  public static final DataType INT32 = new DataType("int32", TypeFamily.SIGNED, 4);
  public static final DataType INT64 = new DataType("int64", TypeFamily.SIGNED, 8);
  public static final DataType UINT8 = new DataType("uint8", TypeFamily.UNSIGNED, 1);
  public static final DataType UINT16 = new DataType("uint16", TypeFamily.UNSIGNED, 2);
  public static final DataType UINT32 = new DataType("uint32", TypeFamily.UNSIGNED, 4);
  public static final DataType UINT64 = new DataType("uint64", TypeFamily.UNSIGNED, 8);
  public static final DataType FLOAT32 = new DataType("float32", TypeFamily.FLOAT, 4);
  public static final DataType FLOAT64 = new DataType("float64", TypeFamily.FLOAT, 8);

  private static final int LONGEST_STRING = 250;
  private static final Pattern FILLER = Pattern.compile("[ _-]");
  private static final Pattern RARE_INTEGER =
      Pattern.compile("(bcd|sm|signmag|signmagnitude)(8|16|32|48|64)");
  private static final Pattern STRING =
      Pattern.compile("(?:string|str|char|text|ascii)(?:\\((\\d+)\\)|\\[(\\d+)]|(\\d+))?");

  private final String name;
  private final TypeFamily family;
  private final int size;

  private DataType(String name, TypeFamily family, int size) {
    this.name = name;
    this.family = family;
    this.size = size;
  }

  /** Text of at most {@code length} bytes. */
  public static DataType string(int length) {
    if (length < 1 || length > LONGEST_STRING) {
      throw new IllegalArgumentException("no string has the length " + length);
    }
    return new DataType("string(" + length + ")", TypeFamily.TEXT, length);
  }

  /** Takes Ferrule's names, those of IEC 61131-3 and the usual short forms, in any case. */
  public static DataType parse(String text) throws BadInput {
    String word = FILLER.matcher(text.toLowerCase(Locale.ROOT)).replaceAll("");
    return switch (word) {
      case "bool", "boolean", "bit", "binary", "digital" -> BOOL;
      case "int8", "i8", "s8", "sint8", "sint" -> INT8;
      case "int16", "i16", "s16", "sint16", "int16s", "signed16", "int", "short" -> INT16;
      case "int32", "i32", "s32", "sint32", "int32s", "signed32", "dint" -> INT32;
      case "int64", "i64", "s64", "sint64", "lint" -> INT64;
      case "uint8", "u8", "int8u", "usint", "byte" -> UINT8;
      case "uint16", "u16", "unsigned16", "int16u", "uint", "ushort", "word" -> UINT16;
      case "uint32", "u32", "unsigned32", "int32u", "udint", "dword" -> UINT32;
      case "uint64", "u64", "int64u", "ulint", "lword", "qword" -> UINT64;
      case "int48", "i48", "s48" -> new DataType("int48", TypeFamily.SIGNED, 6);
      case "uint48", "u48" -> new DataType("uint48", TypeFamily.UNSIGNED, 6);
      case "float32", "f32", "float", "real", "real32", "single" -> FLOAT32;
      case "float64", "f64", "double", "lreal", "real64" -> FLOAT64;
      case "long", "ulong", "integer", "signed", "unsigned", "bcd", "signmag" ->
          throw BadInput.expected(
              "a type that states its size, such as int16, uint32 or bcd16", text);
      default -> parseSized(word, text);
    };
  }

  /** In bytes; 1 for a bool. */
  public int size() {
    return size;
  }

  public boolean isBool() {
    return family == TypeFamily.BOOL;
  }

  public boolean isInteger() {
    return !isBool() && !isFloat() && !isText();
  }

  public boolean isFloat() {
    return family == TypeFamily.FLOAT;
  }

  public boolean isText() {
    return family == TypeFamily.TEXT;
  }

  TypeFamily family() {
    return family;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof DataType type && name.equals(type.name);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  @Override
  public String toString() {
    return name;
  }

  private static DataType parseSized(String word, String text) throws BadInput {
    Matcher match = RARE_INTEGER.matcher(word);
    if (!match.matches()) {
      return parseString(word, text);
    }
    int bits = Integer.parseInt(match.group(2));
    return match.group(1).equals("bcd")
        ? new DataType("bcd" + bits, TypeFamily.BCD, bits / Byte.SIZE)
        : new DataType("signmag" + bits, TypeFamily.SIGN_MAGNITUDE, bits / Byte.SIZE);
  }

  private static DataType parseString(String word, String text) throws BadInput {
    Matcher match = STRING.matcher(word);
    if (!match.matches()) {
      throw BadInput.expected(
          "bool, int8 to int64, uint8 to uint64, float32, float64, bcd16, signmag16 or string(N)",
          text);
    }
    String digits = word.replaceAll("\\D", "");
    int length = digits.isEmpty() || digits.length() > 4 ? 0 : Integer.parseInt(digits);
    if (length < 1 || length > LONGEST_STRING) {
      throw BadInput.expected("string(N) with N from 1 to " + LONGEST_STRING + " characters", text);
    }
    return string(length);
  }
}
