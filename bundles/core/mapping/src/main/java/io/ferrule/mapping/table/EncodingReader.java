package io.ferrule.mapping.table;

import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.codec.StringEncoding;
import io.ferrule.mapping.codec.ValueCodec;
import io.ferrule.mapping.csv.RowCells;
import io.ferrule.mapping.csv.TableProblems;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Reads the column {@code encoding}. Makers' lists use that title for other things too, so a cell
 * that names no supported character set is usually ignored, with a warning.
 */
final class EncodingReader {
  static final String COLUMN = "encoding";

  private static final String CHOICES = "latin-1, utf-8 or utf-16";
  private static final Pattern FILLER = Pattern.compile("[\\p{Z}\\p{Pd}_]");

  /** In these, not even plain ASCII text can be read as Latin-1. */
  private static final Pattern NOT_LIKE_ASCII = Pattern.compile("(utf|ucs|unicode|ebcdic).*");

  private EncodingReader() {}

  static ValueCodec add(ValueCodec plain, RowCells cells, TableProblems problems) throws BadInput {
    return cells.optional(COLUMN, text -> read(text, plain, cells.line(), problems)).orElse(plain);
  }

  private static ValueCodec read(String text, ValueCodec plain, int line, TableProblems problems)
      throws BadInput {
    if (!plain.type().isText()) {
      problems.warningOnce(line, "column encoding is ignored in rows that are not strings");
      return plain;
    }
    String word = FILLER.matcher(text.toLowerCase(Locale.ROOT)).replaceAll("");
    return switch (word) {
      case "latin1", "iso88591", "ascii", "usascii" -> plain;
      case "utf8" -> plain.withEncoding(StringEncoding.UTF_8);
      case "utf16", "utf16be" -> plain.withEncoding(StringEncoding.UTF_16);
      case "utf16le" ->
          throw new BadInput("for the low byte first, write utf-16 and set order to BADC");
      default -> {
        if (NOT_LIKE_ASCII.matcher(word).matches()) {
          throw BadInput.expected(CHOICES, text);
        }
        problems.warningOnce(
            line,
            "column encoding: %s is ignored, and the text is latin-1; expected %s"
                .formatted(BadInput.quote(text), CHOICES));
        yield plain;
      }
    };
  }
}
