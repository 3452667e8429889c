package io.ferrule.runtime.framework;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.ferrule.updater.framework.BundleFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BundleFileTest {
  @TempDir Path folder;

  private Path jar(String name, String version) throws IOException {
    return BundleJars.bundle(folder.resolve("x.jar"), name, version, "payload");
  }

  @Test
  void readsNameAndVersion() throws IOException {
    assertThat(BundleFile.verified(jar("a.b;singleton:=true", "1.2"))).hasToString("a.b 1.2.0");
  }

  @ParameterizedTest
  @CsvSource({
    "'', 1, no OSGi bundle",
    "../../a, 1, Bundle-SymbolicName is malformed",
    "a, one, Bundle-Version is malformed"
  })
  void refusesABadManifest(String name, String version, String cause) throws IOException {
    Path jar = jar(name, version);

    assertThatIOException().isThrownBy(() -> BundleFile.verified(jar)).withMessageContaining(cause);
  }

  @Test
  void refusesHalfADownload() throws IOException {
    Path jar = jar("a", "1");
    Files.write(jar, Arrays.copyOf(Files.readAllBytes(jar), 200));

    assertThatIOException()
        .isThrownBy(() -> BundleFile.verified(jar))
        .withMessageContaining("only part of one");
  }

  @Test
  void refusesAChangedByte() throws IOException {
    Path jar = jar("a", "1");
    Files.writeString(
        jar, Files.readString(jar, ISO_8859_1).replace("payload", "paylord"), ISO_8859_1);

    assertThatIOException()
        .isThrownBy(() -> BundleFile.verified(jar))
        .withMessage("it is damaged, at content.txt");
  }

  @Test
  void damageAnywhereIsHarmlessOrRefusedInWords() throws IOException {
    byte[] whole = Files.readAllBytes(jar("a", "1"));
    Random random = new Random(1);
    for (int at = 0; at < whole.length; at++) {
      byte[] damaged = whole.clone();
      damaged[at] ^= (byte) (1 + random.nextInt(255));
      Path jar = Files.write(folder.resolve(at + ".jar"), damaged);
      try {
        assertThat(BundleFile.verified(jar)).hasToString("a 1.0.0");
      } catch (IOException e) {
        assertThat(e).as("byte %d", at).hasMessageStartingWith("it");
      }
    }
  }
}
