package io.ferrule.internal.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SafeFileTest {
  private static final byte[] NEW = "new".getBytes(UTF_8);

  @TempDir Path folder;

  @Test
  void anUpdateKeepsTheLinkAndTheMode() throws IOException {
    Path file = Files.writeString(folder.resolve("file"), "old");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r-----"));
    Path link = Files.createSymbolicLink(folder.resolve("link"), file);
    SafeFile.update(link, NEW, false);
    assertThat(link).isSymbolicLink();
    assertThat(file).hasContent("new");
    assertThat(modeOf(file)).isEqualTo("rw-r-----");
  }

  @Test
  void aReplacementDoesNotFollowALink() throws IOException {
    Path file = Files.writeString(folder.resolve("file"), "old");
    Path link = Files.createSymbolicLink(folder.resolve("link"), file);
    SafeFile.replace(link, NEW, false);
    assertThat(link).hasContent("new");
    assertThat(file).hasContent("old");
  }

  @Test
  void aSecretReplacementIsItsOwnersAloneWhateverTheOldFileWas() throws IOException {
    Path file = Files.writeString(folder.resolve("file"), "old");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r--r--"));
    SafeFile.replace(file, NEW, true);
    assertThat(modeOf(file)).isEqualTo("rw-------");
  }

  @Test
  void aReplacementDoesNotUseTheDraftOfAnUpdate() throws IOException {
    Path file = folder.resolve("file");
    Path draft = SafeFile.stage(file, "staged".getBytes(UTF_8), false);
    SafeFile.replace(file, NEW, false);
    assertThat(file).hasContent("new");
    assertThat(draft).hasContent("staged");
  }

  @Test
  void aFailedRenameLeavesNoDraft() throws IOException {
    Path occupied = folder.resolve("occupied");
    Files.createDirectories(occupied.resolve("inside"));
    assertThatIOException().isThrownBy(() -> SafeFile.replace(occupied, NEW, false));
    assertThat(folder.toFile().list()).containsExactly("occupied");
  }

  private static String modeOf(Path file) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(file));
  }
}
