package io.ferrule.itests.structure;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.itests.Gateway;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Names the list that was forgotten when a driver or server was added to the tree. */
class BundleListsIT {

  /** The names of the bundles in one folder of {@code bundles/}. */
  static List<String> bundlesIn(String group) {
    try (Stream<Path> folders = Files.list(Gateway.ROOT.resolve("bundles").resolve(group))) {
      return folders
          .filter(folder -> Files.exists(folder.resolve("pom.xml")))
          .map(folder -> folder.getFileName().toString())
          .toList();
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }

  @Test
  void everyDriverAndServerIsShippedForFelixAndKaraf() throws IOException {
    String features =
        Files.readString(Gateway.ROOT.resolve("features/src/main/feature/feature.xml"));
    for (String group : List.of("drivers", "servers")) {
      assertThat(bundlesIn(group))
          .isNotEmpty()
          .allSatisfy(
              name -> {
                assertThat(Gateway.bundle(name)).as("add it to runtime/pom.xml").exists();
                assertThat(features)
                    .as("add it to feature.xml, and to the feature \"ferrule\" there")
                    .contains("mvn:io.ferrule/ferrule-" + name + "/")
                    .contains("<feature>ferrule-" + name + "</feature>");
              });
    }
  }
}
