package io.ferrule.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PasswordFileTest {
  @TempDir Path etc;

  private PasswordFile prepared(String name) throws Exception {
    PasswordFile file = new PasswordFile(etc.resolve(name));
    file.prepare();
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file.path())))
        .isEqualTo("rw-------");
    return file;
  }

  @Test
  void eachHomeGetsItsOwnAndKeepsIt() throws Exception {
    String first = prepared("a").read();
    assertThat(first).hasSize(20).isNotEqualTo(prepared("b").read());
    assertThat(prepared("a").read()).isEqualTo(first);
    assertThat(etc.toFile().list()).containsExactlyInAnyOrder("a", "b");
  }

  @Test
  void oneThatAnEditorSavedIsTakenAndHidden() throws Exception {
    Files.writeString(etc.resolve("a"), "\uFEFFpäss word \r\n\r\n");
    assertThat(prepared("a").read()).isEqualTo("päss word");
  }

  @Test
  void anEmptyFileLetsNobodyIn() throws Exception {
    Files.writeString(etc.resolve("a"), "\n");
    assertThatThrownBy(prepared("a")::read).hasMessageContaining("at least 8 characters");
  }
}
