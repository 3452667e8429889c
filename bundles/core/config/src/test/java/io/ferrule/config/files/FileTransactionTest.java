package io.ferrule.config.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ferrule.config.model.ConfigId;
import io.ferrule.config.support.FileContent;
import io.ferrule.config.testing.TestHome;
import io.ferrule.internal.file.SafeFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FileTransactionTest {
  private static final FileEdits EDITS =
      new FileEdits(
          new TreeMap<>(
              Map.of(
                  new ConfigId(TestHome.PORT, "field"),
                  text("device = /dev/new"),
                  new ConfigId(TestHome.PORT, "more"),
                  text("device = /dev/more"),
                  new ConfigId(TestHome.SLAVE, "s1"),
                  Optional.empty())),
          Map.of("meter.csv", text("volts")));

  @TempDir Path folder;
  private TestHome site;
  private Map<String, String> before;
  private Map<String, String> after;

  private static Optional<FileContent> text(String text) {
    return Optional.of(FileContent.of(text.getBytes(UTF_8)));
  }

  @BeforeEach
  void writeThePlant() throws IOException {
    site = new TestHome(folder).withPlant();
    before = site.files();
    after = new TreeMap<>(before);
    after.putAll(
        Map.of(
            "io.ferrule.port-field.cfg",
            "device = /dev/new",
            "io.ferrule.port-more.cfg",
            "device = /dev/more",
            "tables/meter.csv",
            "volts"));
    after.remove("io.ferrule.slave-s1.cfg");
  }

  @Test
  void aCutBeforeTheListIsSavedLeavesAllAsItWas() throws IOException {
    new FileTransaction(site.home).prepare(EDITS);
    Files.delete(site.home.etc().resolve(".ferrule-change"));
    new FileTransaction(site.home).recover();
    assertThat(site.files()).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void aCutAfterAnyNumberOfRenamesIsFinished(int renames) throws IOException {
    new FileTransaction(site.home).prepare(EDITS);
    for (Path file :
        List.of(
                site.home.tables().resolve("meter.csv"),
                site.cfgFile("port-more"),
                site.cfgFile("port-field"))
            .subList(0, renames)) {
      Files.move(SafeFile.draftOf(file), file, StandardCopyOption.ATOMIC_MOVE);
    }
    assertThat(site.snapshot().notices())
        .singleElement()
        .asString()
        .contains("a change was interrupted");
    new FileTransaction(site.home).recover();
    assertThat(site.files()).isEqualTo(after);
  }

  @Test
  void aFileThatCannotBeWrittenLeavesNoTraceOfThoseThatCould() throws IOException {
    Files.createDirectories(
        SafeFile.draftOf(site.home.tables().resolve("meter.csv")).resolve("in the way"));
    assertThatThrownBy(() -> new FileTransaction(site.home).prepare(EDITS))
        .isInstanceOf(IOException.class);
    assertThat(site.files()).isEqualTo(before);
  }

  @Test
  void aLinkStaysALinkAndAFileKeepsItsMode() throws IOException {
    Path real = Files.move(site.cfgFile("port-field"), folder.resolve("real"));
    Files.createSymbolicLink(site.cfgFile("port-field"), real);
    Files.setPosixFilePermissions(real, PosixFilePermissions.fromString("rw-r-----"));
    new FileTransaction(site.home).commit(EDITS);
    assertThat(site.files()).isEqualTo(after);
    assertThat(real).hasContent("device = /dev/new");
    assertThat(Files.getPosixFilePermissions(real))
        .isEqualTo(PosixFilePermissions.fromString("rw-r-----"));
  }
}
