package io.ferrule.mapping.table;

import io.ferrule.api.config.Settings;
import io.ferrule.api.config.TableFile;
import io.ferrule.api.point.Access;
import io.ferrule.mapping.AddressSyntax;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Conversion;
import io.ferrule.mapping.DataType;
import io.ferrule.mapping.Keys;
import io.ferrule.mapping.Order;
import io.ferrule.mapping.Parsers;
import io.ferrule.mapping.codec.BitRange;
import io.ferrule.mapping.codec.ValueCodec;
import io.ferrule.mapping.csv.ColumnTitles;
import io.ferrule.mapping.csv.CsvPreprocessor;
import io.ferrule.mapping.csv.HeaderRow;
import io.ferrule.mapping.csv.RowCells;
import io.ferrule.mapping.csv.SuspectColumns;
import io.ferrule.mapping.csv.TableBody;
import io.ferrule.mapping.csv.TableProblems;
import io.ferrule.mapping.csv.TableText;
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
 * Reads the columns that device and server tables have in common, and expands {@code count}.
 *
 * @param <A> the protocol's address
 * @param <R> the type of row
 */
public final class TableReader<A, R> {
  private static final int MOST_ROWS = 200_000;
  private static final String KEY = "table";
  private static final List<String> COMMON =
      List.of("access", "order", "scale", "offset", "bit", "count", EncodingReader.COLUMN);
  private static final Pattern ZERO_FRACTION = Pattern.compile("[.,]0{1,2}$");
  private static final Pattern ACCESS_FILLER = Pattern.compile("[ /_+-]");

  /** Reads the columns that only a device table, or only a server table, has. */
  public interface LineReader<A, R> {
    RowFactory<A, R> read(TableLine<A> line, RowCells cells, DecimalParser decimals)
        throws BadInput;
  }

  /** Makes each of a line's rows. */
  public interface RowFactory<A, R> {
    R make(A address, int index) throws BadInput;
  }

  private final TableBody body;
  private final TableProblems problems;
  private final AddressSyntax<A> syntax;
  private final PublicViews views;
  private final LineReader<A, R> lineReader;
  private final DecimalParser decimals;
  private final SuspectColumns suspects;
  private final ValueRulesReader rulesReader;
  private final Map<ValueCodec, Conversion> conversions = new HashMap<>();
  private final List<R> rows = new ArrayList<>();
  private int pointCount;

  private TableReader(
      TableBody body,
      TableProblems problems,
      AddressSyntax<A> syntax,
      PublicViews views,
      LineReader<A, R> lineReader) {
    this.body = body;
    this.problems = problems;
    this.syntax = syntax;
    this.views = views;
    this.lineReader = lineReader;
    decimals = new DecimalParser(body);
    suspects = new SuspectColumns(body.header());
    rulesReader = new ValueRulesReader(decimals);
  }

  /** Returns the valid rows, and reports the errors of the others. */
  public static <A, R> List<R> read(
      Settings settings,
      AddressSyntax<A> syntax,
      ColumnTitles own,
      PublicViews views,
      LineReader<A, R> lineReader) {
    new Keys(settings).required(KEY, "the name of a CSV file in etc/tables");
    Optional<TableFile> file = settings.table(KEY);
    if (file.isEmpty()) {
      return List.of();
    }
    List<String> optional = new ArrayList<>(COMMON);
    optional.addAll(own.optional());
    syntax.columns().stream().sorted().forEach(optional::add);
    TableProblems problems = new TableProblems(settings, file.get().path());
    try {
      TableText text = new TableText(file.get(), problems);
      Optional<HeaderRow> header =
          HeaderRow.find(text, new ColumnTitles(own.name(), optional), problems);
      if (header.isPresent()) {
        return new TableReader<>(
                new TableBody(text, header.get()), problems, syntax, views, lineReader)
            .rows();
      }
    } catch (CsvPreprocessor.MalformedCsvException bad) {
      problems.error(bad.line(), String.valueOf(bad.getMessage()));
    } catch (IOException | BadInput bad) {
      problems.error(1, String.valueOf(bad.getMessage()));
    }
    return List.of();
  }

  private List<R> rows() throws IOException {
    try {
      body.forEach(this::visit);
    } finally {
      problems.reportRowErrors();
    }
    suspects.report(problems);
    if (!problems.hasErrors()) {
      body.checkComments(problems);
    }
    if (rows.isEmpty() && !problems.hasErrors()) {
      problems.warning(body.header().line(), "the table has no rows below its header");
    }
    return List.copyOf(rows);
  }

  private boolean visit(List<String> texts, int number) {
    try {
      checkWidth(texts);
      RowCells cells = new RowCells(body.header(), texts, number);
      suspects.visit(cells);
      add(cells);
    } catch (BadInput bad) {
      problems.rowError(number, String.valueOf(bad.getMessage()));
    }
    return !problems.full() && pointCount <= MOST_ROWS;
  }

  /** A cell beyond the last column means that an extra separator has shifted the cells. */
  private void checkWidth(List<String> texts) throws BadInput {
    List<String> titles = body.header().titles();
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
    pointCount += count;
    if (pointCount > MOST_ROWS) {
      throw new BadInput("the table has more than " + MOST_ROWS + " points; split it");
    }
    Access access = cells.optional("access", TableReader::access).orElse(Access.READ);
    ValueCodec codec = rulesReader.add(codec(cells), access, cells);
    Conversion stated = views.conversion().apply(codec);
    A address = cells.required("address", text -> syntax.parse(text, stated, access));
    Conversion conversion = inCell(codec, syntax.cellSize(address), cells);
    if (!conversion.equals(stated)) {
      address = cells.required("address", text -> syntax.parse(text, conversion, access));
    }
    address = syntax.withColumns(address, views.cells().apply(cells));
    TableLine<A> line = new TableLine<>(problems, syntax, cells.line(), conversion, access, count);
    RowFactory<A, R> maker = lineReader.read(line, cells, decimals);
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
    ValueCodec whole =
        EncodingReader.add(views.codec().apply(Conversion.of(type, order)), cells, problems);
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
