package io.ferrule.runtime.profile;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ferrule.runtime.option.PicocliOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

class ProfileTest {
  private static final Path SHIPPED = Path.of("src/main/profiles");

  @TempDir Path profiles;
  private Path folder;

  @BeforeEach
  void write() throws IOException {
    folder = Files.createDirectory(profiles.resolve("gas"));
    Files.writeString(folder.resolve("about.txt"), "A test");
    Files.copy(SHIPPED.resolve("cm4/options.ini"), folder.resolve("options.ini"));
    Files.writeString(folder.resolve("gas-@ADDRESS@.cfg"), "@ADDRESS@ @FIELD@ @MODBUS@");
    Files.writeString(Files.createDirectory(folder.resolve("tables")).resolve("t.csv"), "rows");
  }

  private void declare(String... lines) throws IOException {
    Files.write(folder.resolve("options.ini"), List.of(lines), StandardOpenOption.APPEND);
  }

  private Map<Path, String> render(String field, String modbus, String... addresses)
      throws Exception {
    return addresses.length == 0
        ? new Profile(folder).render(Map.of("--field", List.of(field), "--modbus", List.of(modbus)))
        : new Profile(folder)
            .render(
                Map.of(
                    "--field", List.of(field),
                    "--modbus", List.of(modbus),
                    "--addresses", List.of(addresses)));
  }

  private Map<Path, String> renderWith(String... optionsAndValues) throws Exception {
    Map<String, List<String>> given =
        new HashMap<>(Map.of("--field", List.of("a"), "--modbus", List.of("b")));
    for (int i = 0; i < optionsAndValues.length; i += 2) {
      given.put(optionsAndValues[i], List.of(optionsAndValues[i + 1]));
    }
    return new Profile(folder).render(given);
  }

  @Test
  void givesTheTablesFirstThenAFileForEachAddress() throws Exception {
    assertThat(render("/dev/$1", "@FIELD@", "5", "2"))
        .containsExactly(
            entry(Path.of("tables/t.csv"), "rows"),
            entry(Path.of("gas-2.cfg"), "2 /dev/$1 @FIELD@"),
            entry(Path.of("gas-5.cfg"), "5 /dev/$1 @FIELD@"));
  }

  @Test
  void theAddressIsOneUnlessGiven() throws Exception {
    assertThat(render("a", "b")).containsEntry(Path.of("gas-1.cfg"), "1 a b");
  }

  @Test
  void refusesDevicesThatCannotWork() {
    assertThatThrownBy(() -> new Profile(folder).render(Map.of()))
        .hasMessageStartingWith("--field needs a device");
    assertThatThrownBy(() -> render("", "b")).hasMessageStartingWith("--field");
    assertThatThrownBy(() -> render("a", "b\nbaud = 1")).hasMessageStartingWith("--modbus");
    assertThatThrownBy(() -> render("a", "a")).hasMessageContaining("both a");
  }

  @Test
  void refusesAddressesThatCannotWork() {
    assertThatThrownBy(() -> render("a", "b", "0")).hasMessageContaining("1 to 247");
    assertThatThrownBy(() -> render("a", "b", "248")).hasMessageContaining("248");
    assertThatThrownBy(() -> render("a", "b", "3", "3")).hasMessageContaining("twice");

    folder = SHIPPED.resolve("chiller");
    assertThatThrownBy(() -> render("a", "b", "1"))
        .hasMessage("the profile chiller takes no --addresses");
  }

  @Test
  void thePpiProfileHasOnePlcOrOneForEachAddress() throws Exception {
    folder = SHIPPED.resolve("ppi");

    assertThat(render("a", "b").keySet())
        .map(Path::toString)
        .containsExactlyInAnyOrder(
            "tables/modbus.csv",
            "tables/plc.csv",
            "io.ferrule.modbus.slave-modbus.cfg",
            "io.ferrule.port-field.cfg",
            "io.ferrule.port-modbus.cfg",
            "io.ferrule.ppi-plc.cfg");
    Map<Path, String> two = render("a", "b", "2", "5");
    assertThat(two).hasSize(8).doesNotContainKey(Path.of("io.ferrule.ppi-plc.cfg"));
    assertThat(two.get(Path.of("io.ferrule.ppi-plc-5.cfg"))).contains("station = 5");
    assertThat(two.get(Path.of("io.ferrule.modbus.slave-plc-5.cfg"))).contains("unit = 5");
    assertThatThrownBy(() -> render("a", "b", "127")).hasMessageContaining("1 to 126");
  }

  @Test
  void anOptionalFileIsWrittenOnlyWithItsOption() throws Exception {
    declare("[--bind]", "needs = --instance", "file = server.cfg", "[--instance]");
    Files.writeString(folder.resolve("server.cfg"), "@BIND@ @INSTANCE@");

    assertThat(renderWith()).doesNotContainKey(Path.of("server.cfg"));
    assertThat(renderWith("--bind", "here", "--instance", "7"))
        .containsEntry(Path.of("server.cfg"), "here 7");
    assertThatThrownBy(() -> renderWith("--bind", "here"))
        .hasMessage("--bind needs --instance as well");
  }

  @Test
  void aValueCannotLeadOutOfTheHome() throws Exception {
    declare("[--name]");
    Files.writeString(folder.resolve("@NAME@.cfg"), "");

    assertThat(renderWith("--name", "pump")).containsKey(Path.of("pump.cfg"));
    assertThatThrownBy(() -> renderWith("--name", "../pump"))
        .hasMessageContaining("cannot be part of a file name");
  }

  @Test
  void aPlaceholderWithNoOptionIsAnError() throws IOException {
    Files.writeString(folder.resolve("port.cfg"), "@FEILD@");

    assertThatThrownBy(this::renderWith).hasMessageContainingAll("port.cfg", "@FEILD@");
  }

  @Test
  void theNamedProfileDescribesAnOptionThatTwoDeclare() throws Exception {
    Path other = Files.createDirectory(profiles.resolve("water"));
    Files.writeString(other.resolve("options.ini"), "[--field]\nhelp = 100% wet.");

    assertThat(help("init", "water")).contains("100% wet.", "--modbus=DEV");
    assertThat(help("init", "--field", "water", "gas")).contains("Where the field devices are.");
  }

  @Test
  void aFaultyProfileStopsOnlyItself() throws Exception {
    Files.writeString(
        Files.createDirectory(profiles.resolve("faulty")).resolve("options.ini"), "[--force]");

    assertThat(help("init", "gas")).contains("--addresses=N[,N...]");
    assertThatThrownBy(() -> help("init", "faulty")).hasMessageContaining("options.ini:1: ");
  }

  @Test
  void anEmptyListCountsAsNotGiven() throws Exception {
    CommandSpec spec = CommandSpec.create();
    PicocliOptions options = new PicocliOptions(spec);
    new Profile(folder).options().forEach(option -> options.add(option, false));
    new CommandLine(spec).parseArgs("--addresses", ",", "--field", "a");

    assertThat(options.given()).containsExactly(entry("--field", List.of("a")));
  }

  private String help(String... args) throws Exception {
    InitCommand init = new InitCommand();
    init.addProfileOptions(profiles, List.of(args));
    return new CommandLine(init.spec()).getUsageMessage(CommandLine.Help.Ansi.OFF);
  }
}
