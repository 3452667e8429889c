package io.ferrule.runtime.bundlecommand;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ferrule.runtime.host.CommandException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class CommandDeclarationTest {

  private static CommandDeclaration parse(String text) throws CommandException, IOException {
    return CommandDeclaration.parse("x", "x.ini", new ByteArrayInputStream(text.getBytes(UTF_8)));
  }

  private static String help(CommandDeclaration declaration) {
    var entry = new CommandCatalog.CatalogEntry(declaration, Path.of("x.jar"), Optional.empty());
    return new CommandLine(new BundleCommand(entry).spec())
        .getUsageMessage(CommandLine.Help.Ansi.OFF);
  }

  @Test
  void aFileSavedOnWindowsIsReadAndItsHelpIsPlainText() throws Exception {
    assertThat(help(parse("\uFEFFdescription = 5% of ${user.home}\r\n[--a]\r\ndefault = b=c\r\n")))
        .contains("5% of ${user.home}", "--a=A", "Default: b=c.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "runs = here | x.ini:2: runs: expected one of gateway, standalone",
        "what | x.ini:2: expected [NAME] or KEY = VALUE",
        "[units] | x.ini:2: expected an option such as",
        "[--home] | x.ini:2: --home belongs to the launcher",
        "[--a];[A] | x.ini:3: A is there twice",
        "[--a];halp = b | x.ini:3: unknown key `halp`",
        "[--a];help = b;help = c | x.ini:4: help is there twice",
        "[--a];range = 1-2 | x.ini:3: range: expected MIN-MAX",
        "[--a];type = integer;range = 1-2;default = 3 | x.ini:5: default: --a: 3 is not from 1 to 2",
        "[--a];choices = b, c;default = d | x.ini:4: default: --a: d is not one of b, c",
        "[--a];needs = --b | x.ini:3: needs: expected some of --a",
        "[A];type = port;[B];type = port | x.ini:1: a command can take only one value of type port"
      })
  void aMistakeIsNamedWithItsLine(String lines, String message) {
    assertThatThrownBy(() -> parse("description = d\n" + lines.replace(';', '\n')))
        .hasMessageStartingWith(message);
  }

  @Test
  void aHugeFileIsRefused() {
    assertThatThrownBy(() -> parse("#".repeat(65_537))).hasMessageContaining("limit of 64 KiB");
  }

  @Provide
  Arbitrary<List<String>> lines() {
    Arbitrary<String> likely =
        Arbitraries.of(
            ("[--a];[--b];[A];[B];type = flag;type = integer;type = port;values = list;"
                    + "values = repeated;required = true;default = 1;default = 1,2;range = 1-9;"
                    + "label =;help = %s;choices = 1,2;needs = --a")
                .split(";", -1));
    return Arbitraries.oneOf(likely, likely, likely, Arbitraries.strings().ofMaxLength(4))
        .list()
        .ofMaxSize(5);
  }

  @Property(seed = "1", tries = 500)
  void anyFileGivesACommandWithHelpOrAnErrorWithItsLine(@ForAll("lines") List<String> lines)
      throws IOException {
    try {
      assertThat(help(parse("description = d\n[--z]\n" + String.join("\n", lines))))
          .startsWith("Usage: x");
    } catch (CommandException e) {
      assertThat(e).hasMessageMatching("(?s)x\\.ini:[0-9]+: .+");
    }
  }
}
