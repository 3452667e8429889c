package io.ferrule.itests.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.itests.BundleBuilder;
import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.Program;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands that need no running gateway. */
class CommandsIT {
  private final Gateway gateway = new Gateway();

  @AfterEach
  void close() {
    gateway.close();
  }

  static List<String> profiles() throws IOException {
    try (Stream<Path> all = Files.list(Gateway.DISTRIBUTION.resolve("profiles"))) {
      return all.map(folder -> folder.getFileName().toString()).sorted().toList();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"run", "init", "check", "status", "scan", "update"})
  void eachCommandHasHelp(String command) {
    assertThat(gateway.command(command, "--help").succeeded().output())
        .contains("Usage: ferrule " + command, "--home=DIR");
  }

  @ParameterizedTest
  @MethodSource("profiles")
  void everyProfilePassesCheckWhichOpensNoPortAndWritesNothing(String profile) throws IOException {
    try (ServerSocketChannel field = ServerSocketChannel.open()) {
      int port = FreePort.next();
      field.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
      field.configureBlocking(false);
      gateway.init(profile, "tcp://127.0.0.1:" + port, "/dev/ttyNOWHERE");

      assertThat(gateway.command("check").succeeded().output()).contains("0 errors");
      assertThat(field.accept()).isNull();
      assertThat(gateway.home().resolve("data")).doesNotExist();
    }
  }

  @Test
  void checkNamesFileLineAndCause() {
    gateway.configure("io.ferrule.port-field", "device = /dev/ttyNOWHERE", "baud = fast");

    assertThat(gateway.command("check").exited(1).output())
        .containsPattern("io.ferrule.port-field.cfg:2: .*baud.*fast");
  }

  @Test
  void initSetsUpEachAddressAndOverwritesAnEditOnlyWhenForced() {
    String[] init = {"init", "cm4", "--field", "COM3", "--modbus", "COM4", "--addresses", "2,5"};
    gateway.command(init).succeeded();
    assertThat(gateway.read("etc/io.ferrule.cm4-cm4-5.cfg")).contains("address = 5");
    assertThat(gateway.read("etc/io.ferrule.modbus.slave-cm4-2.cfg")).contains("unit = 2");
    gateway.append("etc/tables/cm4.csv", "# mine");

    assertThat(gateway.command(init).exited(1).output()).contains("--force", "cm4.csv");
    assertThat(gateway.read("etc/tables/cm4.csv")).contains("# mine");

    gateway.init("cm4", "COM3", "COM4", "--force");
    assertThat(gateway.read("etc/tables/cm4.csv")).doesNotContain("# mine");
  }

  @Test
  void mistakesAreExplainedWithoutAStackTrace() {
    assertThat(gateway.command("init", "boiler").exited(1).output())
        .startsWith("ferrule: there is no profile `boiler`")
        .contains("cm4", "ppi");
    assertThat(gateway.command("check").exited(1).output()).startsWith("ferrule: cannot find");
    assertThat(gateway.command("status").exited(1).output())
        .isEqualTo("ferrule: no gateway is running in " + gateway.home() + "\n");
    assertThat(gateway.command("run", "--fast").exited(2).output())
        .startsWith("Unknown option: '--fast'");
  }

  @Test
  void aBundleAddsACommandWithOptionsAndHelpThatNeedsNoRunningGateway() {
    String declaration =
        """
        description = Prints its arguments.
        runs = standalone
        [FILE]
        required = true
        [--type]
        values = repeated
        [--area]
        choices = holding, input
        default = holding
        [--dry-run]
        type = flag
        [--unused]
        type = flag
        """;
    BundleBuilder.named("test.echo", gateway.home())
        .header("Bundle-Activator", EchoCommandActivator.class.getName())
        .header("Import-Package", "org.osgi.framework")
        .with(EchoCommandActivator.class)
        .entry("META-INF/ferrule/commands/echo.ini", declaration)
        .saveAs(gateway.home().resolve("bundles/echo.jar"));

    assertThat(gateway.command("--help").succeeded().output())
        .containsPattern("echo +Prints its arguments.");
    assertThat(
            gateway
                .command("echo", "my file", "--type", "a=b,c", "--type=d", "--dry-run")
                .exited(3)
                .output())
        .isEqualTo("file=my file|type=a=b,c|type=d|area=holding|dry-run=true\n");
    assertThat(gateway.command("echo", "f", "--area", "coil").exited(2).output())
        .startsWith("--area: coil is not one of holding, input\nUsage: ferrule echo");
    assertThat(gateway.home().resolve("data")).doesNotExist();
  }

  @Test
  void aMissingJavaIsNamed() {
    ProcessBuilder line = gateway.commandLine("check");
    line.environment().put("JAVA_HOME", "/nowhere");

    assertThat(Program.run(line).exited(1).output()).contains("/nowhere/bin/java", "Java 17");
  }
}
