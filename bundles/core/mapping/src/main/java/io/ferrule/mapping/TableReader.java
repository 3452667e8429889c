package io.ferrule.mapping;

import io.ferrule.api.config.Settings;
import io.ferrule.api.config.TableFile;
import io.ferrule.api.point.Access;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Reads the columns that both sorts of table have, and expands {@code count}.
 *
 * @param <A> the protocol's address
 * @param <R> the sort of row
 */
final class TableReader<A, R> {
  private static final int MOST_ROWS = 200_000;
  private static final String KEY = "table";
  private static final List<String> COMMON =
      List.of("access", "order", "scale", "offset", "bit", "count");
  private static final Pattern ZERO_FRACTION = Pattern.compile("[.,]0{1,2}$");
  private static final Pattern ACCESS_FILLER = Pattern.compile("[ /_+-]");

  /** Reads the columns of one sort of table. */
  interface Sort<A, R> {
    RowMaker<A, R> read(Line<A> line, RowCells cells, Decimals decimals) throws BadInput;
  }

  /** Makes each of a line's rows. */
  interface RowMaker<A, R> {
    R make(A address, int index) throws BadInput;
  }

  private final Sheet sheet;
  private final Problems problems;
  private final AddressSyntax<A> syntax;
  private final PublicViews views;
  private final Sort<A, R> sort;
  private final Decimals decimals;
  private final Meanings meanings;
  private final Map<ValueCodec, Conversion> conversions = new HashMap<>();
  private final List<R> rows = new ArrayList<>();
  private int wanted;

  private TableReader(
      Sheet sheet, Problems problems, AddressSyntax<A> syntax, PublicViews views, Sort<A, R> sort) {
    this.sheet = sheet;
    this.problems = problems;
    this.syntax = syntax;
    this.views = views;
    this.sort = sort;
    decimals = new Decimals(sheet);
    meanings = new Meanings(decimals);
  }

  /** The rows that are sound; the faults of the others are reported. */
  static <A, R> List<R> read(
      Settings settings, AddressSyntax<A> syntax, Columns own, PublicViews views, Sort<A, R> sort) {
    new Keys(settings).required(KEY, "the name of a CSV file in etc/tables");
    Optional<TableFile> file = settings.table(KEY);
    if (file.isEmpty()) {
      return List.of();
    }
    List<String> optional = new ArrayList<>(COMMON);
    optional.addAll(own.optional());
    syntax.columns().stream().sorted().forEach(optional::add);
    Problems problems = new Problems(settings, file.get().path());
    try {
      TableText text = new TableText(file.get(), problems);
      Optional<Header> header = Header.find(text, new Columns(own.name(), optional), problems);
      if (header.isPresent()) {
        return new TableReader<>(new Sheet(text, header.get()), problems, syntax, views, sort)
            .rows();
      }
    } catch (Unpadded.Malformed bad) {
      problems.error(bad.line(), String.valueOf(bad.getMessage()));
    } catch (IOException | BadInput bad) {
      problems.error(1, String.valueOf(bad.getMessage()));
    }
    return List.of();
  }

  private List<R> rows() throws IOException {
    sheet.forEach(this::visit);
    if (!problems.any()) {
      sheet.checkComments(problems);
    }
    if (rows.isEmpty() && !problems.any()) {
      problems.warning(sheet.header().line(), "the table has no rows below its header");
    }
    return List.copyOf(rows);
  }

  private boolean visit(List<String> texts, int number) {
    try {
      checkWidth(texts);
      add(new RowCells(sheet.header(), texts, number));
    } catch (BadInput bad) {
      problems.error(number, String.valueOf(bad.getMessage()));
    }
    return !problems.full() && wanted <= MOST_ROWS;
  }

  /** A cell under no title shows that the cells before it have slipped. */
  private void checkWidth(List<String> texts) throws BadInput {
    List<String> titles = sheet.header().titles();
    int width = titles.size();
    while (titles.get(width - 1).isEmpty()) {
      width--;
    }
    for (String text : texts.subList(Math.min(width, texts.size()), texts.size())) {
      if (text.startsWith("#")) {
        return;
      }
      if (!text.isEmpty()) {
        throw new BadInput(
            BadInput.quote(text)
                + " is beyond the header's last column; put quotes around a number or text that"
                + " holds the separator");
      }
    }
  }

  private void add(RowCells cells) throws BadInput {
    int count = cells.optional("count", TableReader::count).orElse(1);
    wanted += count;
    if (wanted > MOST_ROWS) {
      throw new BadInput("the table has more than " + MOST_ROWS + " points; split it");
    }
    Access access = cells.optional("access", TableReader::access).orElse(Access.READ);
    ValueCodec codec = meanings.add(codec(cells), access, cells);
    Conversion stated = views.conversion().apply(codec);
    A address = cells.required("address", text -> syntax.parse(text, stated, access));
    Conversion conversion = inCell(codec, syntax.cellSize(address), cells);
    if (!conversion.equals(stated)) {
      address = cells.required("address", text -> syntax.parse(text, conversion, access));
    }
    address = syntax.withColumns(address, views.cells().apply(cells));
    Line<A> line = new Line<>(problems, syntax, cells.line(), conversion, access, count);
    RowMaker<A, R> maker = sort.read(line, cells, decimals);
    for (int index = 0; index < count; index++) {
      address = index == 0 ? address : next(address, conversion, cells);
      rows.add(maker.make(address, index));
    }
  }

  private A next(A address, Conversion conversion, RowCells cells) throws BadInput {
    try {
      return syntax.next(address, conversion);
    } catch (BadInput bad) {
      throw cells.fault("count", String.valueOf(bad.getMessage()));
    }
  }

  private ValueCodec codec(RowCells cells) throws BadInput {
    DataType type = cells.required("type", DataType::parse);
    Order order = cells.optional("order", Order::parse).orElse(Order.ABCD);
    ValueCodec whole = views.codec().apply(Conversion.of(type, order));
    ValueCodec picked = cells.optional("bit", text -> pick(whole, text)).orElse(whole);
    BigDecimal scale = cells.optional("scale", decimals::parse).orElse(BigDecimal.ONE);
    BigDecimal offset = cells.optional("offset", decimals::parse).orElse(BigDecimal.ZERO);
    try {
      return picked.scaled(scale, offset);
    } catch (BadInput bad) {
      String column = scale.compareTo(BigDecimal.ONE) == 0 ? "offset" : "scale";
      throw cells.fault(column, String.valueOf(bad.getMessage()));
    }
  }

  private Conversion inCell(ValueCodec stated, int bytes, RowCells cells) throws BadInput {
    try {
      return conversions.computeIfAbsent(stated.inCell(bytes), views.conversion());
    } catch (BadInput bad) {
      throw cells.fault("bit", String.valueOf(bad.getMessage()));
    }
  }

  private static ValueCodec pick(ValueCodec whole, String text) throws BadInput {
    if (text.equalsIgnoreCase("any")) {
      if (!whole.type().isBool()) {
        throw new BadInput("\"any\" needs the type bool; for a wider value, decode it as raw != 0");
      }
      return whole;
    }
    BitRange bits = BitRange.parse(text);
    return whole.bits(bits.low(), bits.high());
  }

  private static int count(String text) throws BadInput {
    return Parsers.integer(1, MOST_ROWS).parse(ZERO_FRACTION.matcher(text).replaceFirst(""));
  }

  private static Access access(String text) throws BadInput {
    return switch (ACCESS_FILLER.matcher(text.toLowerCase(Locale.ROOT)).replaceAll("")) {
      case "r", "ro", "read", "readonly" -> Access.READ;
      case "rw", "readwrite" -> Access.READ_WRITE;
      case "w", "wo", "write", "writeonly" -> Access.WRITE;
      default -> throw BadInput.expected("r, rw or w", text);
    };
  }
}
