package io.ferrule.runtime.bundlecommand;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.runtime.framework.BundleJars;
import io.ferrule.runtime.framework.BundleStore;
import io.ferrule.runtime.host.GatewayHome;
import io.ferrule.runtime.host.Installation;
import io.ferrule.updater.framework.BundleFile;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandCatalogTest {
  private final List<String> warnings = new ArrayList<>();
  @TempDir Path folder;
  private Installation installation;
  private GatewayHome home;

  @BeforeEach
  void install() throws IOException {
    installation = new Installation(folder.resolve("opt"));
    home = new GatewayHome(folder.resolve("home"));
    declare(driver(installation.bundles()), "probe", "description = shipped");
  }

  private static Path driver(Path place) throws IOException {
    return BundleJars.bundle(place.resolve("driver.jar"), "driver", "1", "");
  }

  private static Path declare(Path jar, String command, String text) throws IOException {
    try (FileSystem zip = FileSystems.newFileSystem(jar)) {
      Path commands = Files.createDirectories(zip.getPath("META-INF/ferrule/commands"));
      Files.writeString(commands.resolve(command + ".ini"), text);
    }
    return jar;
  }

  private void update(Path jar) throws IOException {
    new BundleStore(installation, home, warnings::add).keep(BundleFile.of(jar));
  }

  private List<String> commands() {
    return CommandCatalog.read(installation, Optional.of(home), warnings::add).stream()
        .map(entry -> entry.declaration().name() + " " + entry.declaration().description())
        .toList();
  }

  @Test
  void anUpdateBringsItsOwnDeclaration() throws IOException {
    update(declare(driver(folder), "probe", "description = updated"));

    assertThat(commands()).containsExactly("probe [updated]");
  }

  @Test
  void anOlderBuildWithoutADeclarationKeepsItsCommand() throws IOException {
    update(driver(folder));

    assertThat(commands()).containsExactly("probe [shipped]");
  }

  @Test
  void aFaultyDeclarationOrJarDoesNotStopTheOtherCommands() throws IOException {
    declare(declare(driver(home.bundles()), "bad", "what"), "good", "description = mine");
    Files.writeString(home.bundles().resolve("torn.jar"), "PK");

    assertThat(commands()).containsExactly("good [mine]", "probe [shipped]");
    assertThat(warnings).singleElement().asString().contains("driver.jar", "bad.ini:1: expected");
  }
}
