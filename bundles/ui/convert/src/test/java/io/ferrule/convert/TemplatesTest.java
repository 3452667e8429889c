package io.ferrule.convert;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.point.Access;
import io.ferrule.api.table.TableSources.Template;
import io.ferrule.convert.template.TemplateLibrary;
import io.ferrule.mapping.BadInput;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TemplatesTest {
  @TempDir Path home;

  private final StringWriter output = new StringWriter();

  private List<Template> all() {
    return new TemplateLibrary(home.resolve("etc")).all();
  }

  private int template(String name) {
    PrintWriter out = new PrintWriter(output);
    return new TemplateCommandComponent()
        .run(out, out, "template=" + name, "home=" + home, "into=" + home.resolve("made"));
  }

  @Test
  void everyShippedTemplateLoadsIsReadOnlyAndNamesItsSources() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("src/main/resources/templates"))) {
      assertThat(
              files
                  .map(file -> file.getFileName().toString())
                  .filter(name -> name.endsWith(".csv")))
          .as("index.txt lists each file")
          .containsExactlyInAnyOrderElementsOf(
              all().stream().map(it -> it.name() + ".csv").toList());
    }
    assertThat(all())
        .isNotEmpty()
        .allSatisfy(
            template -> {
              assertThat(Sheets.rows(template.table()))
                  .allMatch(row -> row.access() == Access.READ);
              assertThat(template.table()).contains("Not tried on hardware");
              assertThat(
                      template.table().lines().filter(line -> line.matches("# {3}\\S+/\\S+: .*")))
                  .hasSizeGreaterThan(1);
            });
  }

  @ParameterizedTest
  @CsvSource({
    "sdm630,input:0,43668000,230.5 V",
    "sdm120,input:72,449a5000,1234.5 kWh",
    "iem3000,holding:3203,000000000012d644,1234.5 kWh",
    "abb-b23,holding:23316,ffffcfc7,-123.45 W",
    "em340,input:0,09010000,230.5 V",
    "umg96,holding:19068,4996b220,1234.5 kWh",
    "pac2200,holding:801,4132d64400000000,1234.5 kWh"
  })
  void aTemplateReadsTheMetersBytes(String name, String address, String hex, String reading)
      throws BadInput {
    Template template =
        all().stream().filter(it -> it.name().equals(name)).findFirst().orElseThrow();
    assertThat(Sheets.reading(Sheets.rowAt(template.table(), address), hex)).isEqualTo(reading);
  }

  @Test
  void theUsersOwnTemplateIsListedAndReplacesAShippedOne() throws IOException {
    Path folder = Files.createDirectories(home.resolve("etc/templates"));
    Files.writeString(folder.resolve("SDM630.csv"), "# Ours\nname,address,type\na,input:0,int16\n");

    assertThat(all())
        .filteredOn(it -> it.name().equalsIgnoreCase("sdm630"))
        .singleElement()
        .matches(it -> it.title().equals("Ours") && !it.shipped());
    assertThat(template("sdm630")).isZero();
    assertThat(home.resolve("made/tables/device.csv"))
        .hasSameTextualContentAs(folder.resolve("SDM630.csv"));
  }

  @Test
  void theModbusMapServesScaledValuesReadOnlyAndKeepsCountersWhole() throws IOException {
    Path table =
        Files.writeString(
            home.resolve("t.csv"),
            """
            name,address,type,order,scale,bit,access,unit
            volts,input:0,int16,,0.1,,,V
            starts,holding:0,uint32,CDAB,,,rw,
            alarm,input:1,uint16,,,3,,
            energy,input:2,uint64,,0.01,,,kWh
            reset,coil:0,bool,,,,w,
            model,input:6,string(5),,,,,
            """);

    assertThat(template(table.toString())).isZero();
    assertThat(Files.readAllLines(home.resolve("made/tables/served.csv")))
        .endsWith(
            "point,address,type,access,description",
            "volts,holding:0,float32,r,V",
            "starts,holding:2,uint32,r,",
            "alarm,discrete:0,bool,r,",
            "energy,holding:4,float64,r,kWh",
            "model,holding:8,string(5),r,");
  }

  @Test
  void anUnknownNameOrAFaultyTableWritesNothing() throws IOException {
    Path sheet = Files.writeString(home.resolve("t.csv"), "name,address,type\na,7,u16\n");

    assertThat(template("sdm999")).isOne();
    assertThat(template(sheet.toString())).isOne();
    assertThat(output.toString()).contains("Eastron SDM630", "t.csv:2: ", "ferrule convert");
    assertThat(home.resolve("made")).doesNotExist();
  }
}
