package io.ferrule.config.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class FolderScannerTest {
  @TempDir Path path;
  private FolderScanner folder;
  private Path file;
  private long now;

  @BeforeEach
  void startWithOneFile() throws IOException {
    file = Files.writeString(path.resolve("a.csv"), "old");
    folder = new FolderScanner(path, name -> true, 1024);
    folder.takeAll();
    assertThat(content()).isEqualTo("old");
  }

  private boolean scanAfter(long millis) {
    now += Duration.ofMillis(millis).toNanos();
    return folder.scan(now);
  }

  private String content() {
    return new String(folder.content("a.csv").bytes(), UTF_8);
  }

  @Test
  void aFileThatIsStillGrowingIsNotTaken() throws IOException {
    Files.writeString(file, "");
    for (String piece : List.of("n", "e", "w")) {
      Files.writeString(file, piece, StandardOpenOption.APPEND);
      assertThat(scanAfter(400)).isFalse();
      assertThat(content()).isEqualTo("old");
    }
    assertThat(scanAfter(500)).isTrue();
    assertThat(content()).isEqualTo("new");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aStalledCopyIsNotTakenWhileItsFileIsOpen() throws IOException {
    try (OutputStream copy = Files.newOutputStream(file)) {
      copy.write('n');
      scanAfter(100);
      assertThat(scanAfter(60_000)).isFalse();
      assertThat(content()).isEqualTo("old");
    }
    assertThat(scanAfter(100)).isTrue();
    assertThat(content()).isEqualTo("n");
  }

  @Test
  void anEditorThatDeletesAndCreatesDeletesNothing() throws IOException {
    Files.delete(file);
    scanAfter(100);
    assertThat(scanAfter(900)).isFalse();
    assertThat(folder.names()).containsExactly("a.csv");
    Files.writeString(file, "newer");
    scanAfter(50);
    assertThat(scanAfter(500)).isTrue();
    assertThat(content()).isEqualTo("newer");
  }

  @Test
  void aFileThatStaysAwayIsDeleted() throws IOException {
    Files.delete(file);
    scanAfter(100);
    assertThat(scanAfter(1000)).isTrue();
    assertThat(folder.names()).isEmpty();
  }

  @Test
  void aReplacementOfTheSameSizeAndDateIsSeen() throws IOException {
    Path copy = Files.writeString(path.resolve(".copy"), "new");
    Files.setLastModifiedTime(copy, Files.getLastModifiedTime(file));
    Files.move(copy, file, StandardCopyOption.REPLACE_EXISTING);
    scanAfter(100);
    assertThat(scanAfter(500)).isTrue();
    assertThat(content()).isEqualTo("new");
  }

  @Test
  void theQuickCheckShowsAnEditUntilItHasBeenScanned() throws IOException {
    assertThat(folder.looksUnchanged()).isTrue();
    Files.writeString(file, "newer");
    assertThat(folder.looksUnchanged()).isFalse();
    scanAfter(100);
    assertThat(folder.looksUnchanged()).isTrue();
  }

  @Test
  void whatIsTooLargeOrNoFileSaysSo() throws IOException {
    Files.write(file, new byte[1025]);
    Files.createDirectory(path.resolve("b.csv"));
    folder.takeAll();
    assertThat(folder.content("a.csv").fault()).isEqualTo("is larger than the limit of 1 KiB");
    assertThat(folder.content("b.csv").fault()).isEqualTo("is not an ordinary file");
  }
}
