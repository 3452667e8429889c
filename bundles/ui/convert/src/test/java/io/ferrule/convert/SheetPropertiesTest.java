package io.ferrule.convert;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.mapping.BadInput;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class SheetPropertiesTest {
  private static final List<String> ODD_CELLS =
      List.of(
          "",
          "0",
          "-1",
          "65536",
          "999999",
          "1e99",
          "0x",
          "FFFFH",
          "1.000",
          "1/0",
          "0.0",
          "10^-30",
          "63-0",
          "99",
          "#",
          "'",
          "\"",
          "=1",
          "string[999]",
          "0bit",
          "u64",
          "bcd",
          "7BIT",
          "coil:0",
          "4x0",
          "1-65535",
          "a",
          "温度",
          "Address",
          "Offset",
          "Hex",
          "Scale",
          "Bits",
          "Type",
          "😀");

  @Property(seed = "1", tries = 150)
  void everyNotationOfARegisterReadsTheSameValue(
      @ForAll @IntRange(min = 1, max = 9000) int wire, @ForAll short raw, @ForAll long seed)
      throws BadInput {
    Random random = new Random(seed);
    int form = random.nextInt(6);
    String address =
        List.of(
                "" + wire,
                "" + (wire + 1),
                "" + (30_001 + wire),
                "" + (300_001 + wire),
                "0x%04X".formatted(wire),
                "%04XH".formatted(wire))
            .get(form);
    String numbering =
        List.of("wire", "one-based", "references", "references", "wire", "wire").get(form);
    int factor = random.nextInt(4);
    List<Integer> columns = new ArrayList<>(List.of(0, 1, 2, 3, 4));
    Collections.shuffle(columns, random);
    List<String> titles = List.of("Signal name", "Register", "Data type", "Gain", "Units");
    List<String> cells =
        List.of(
            "t",
            address,
            List.of("S16", "Signed 16", "int16be", "SHORT").get(random.nextInt(4)),
            List.of("100", "\"0,01\"", "-2", "").get(factor),
            factor == 3 ? "0.01°C" : "°C");
    String separator = List.of(",", ";", "\t", "|").get(random.nextInt(4));
    String sheet =
        Stream.of(titles, cells)
            .map(row -> columns.stream().map(row::get).collect(Collectors.joining(separator)))
            .collect(Collectors.joining(random.nextBoolean() ? "\r\n" : "\n"));
    Charset charset =
        Charset.forName(List.of("UTF-8", "UTF-16", "windows-1252").get(random.nextInt(3)));
    String meaning = List.of("divides", "multiplies", "power-of-ten", "divides").get(factor);

    String table =
        Sheets.table(
            Sheets.convert(
                sheet.getBytes(charset),
                "area=input addresses=" + numbering + " factor=" + meaning));

    String[] reading =
        Sheets.reading(Sheets.rowAt(table, "input:" + wire), "%04x".formatted(raw)).split(" ", -1);
    assertThat(new BigDecimal(reading[0])).isEqualByComparingTo(BigDecimal.valueOf(raw, 2));
    assertThat(reading[1]).isEqualTo("°C");
  }

  @Property(seed = "2", tries = 300)
  void oddCellsGiveAnErrorOrATableThatLoads(@ForAll long seed) {
    Random random = new Random(seed);
    String sheet =
        SheetFuzz.SEED
            .lines()
            .map(
                line ->
                    Stream.of(line.split(",", -1))
                        .map(
                            cell ->
                                random.nextInt(6) == 0
                                    ? ODD_CELLS.get(random.nextInt(ODD_CELLS.size()))
                                    : cell)
                        .collect(Collectors.joining(",")))
            .collect(Collectors.joining("\n"));
    new SheetFuzz().take(sheet.getBytes(UTF_8));
  }

  @Property(seed = "3", tries = 100)
  void aDamagedFileGivesAnErrorOrATableThatLoads(@ForAll long seed) {
    Random random = new Random(seed);
    SheetFuzz fuzz = new SheetFuzz();
    for (byte[] file : fuzz.seeds()) {
      for (int change = 0; change < 3; change++) {
        file[random.nextInt(file.length)] = (byte) random.nextInt();
      }
      fuzz.take(file);
    }
  }
}
