package io.ferrule.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.internal.file.SafeFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.Set;

/**
 * The password of {@code admin}, or its hash. It is read for each request, so an edit takes effect
 * at once.
 */
record PasswordFile(Path path) {
  static final String NAME = "console.password";
  static final int MADE_LENGTH = 20;
  static final int LEAST_LENGTH = 8;

  /** Without the letters and digits that are mistaken for each other. */
  private static final String LETTERS = "abcdefghijkmnpqrstuvwxyzABCDEFGHJKLMNPQRSTUVWXYZ23456789";

  private static final int MOST_BYTES = 1024;
  private static final Set<PosixFilePermission> OWNER_ONLY =
      PosixFilePermissions.fromString("rw-------");

  /**
   * Creates a random password if there is no file. Makes an existing file readable only by its
   * owner.
   */
  void prepare() throws IOException {
    if (!Files.exists(path)) {
      make();
    } else if (path.getFileSystem().supportedFileAttributeViews().contains("posix")
        && !OWNER_ONLY.containsAll(Files.getPosixFilePermissions(path))) {
      Files.setPosixFilePermissions(path, OWNER_ONLY);
    }
  }

  private void make() throws IOException {
    StringBuilder password = new StringBuilder();
    new SecureRandom()
        .ints(MADE_LENGTH, 0, LETTERS.length())
        .forEach(index -> password.append(LETTERS.charAt(index)));
    SafeFile.replace(path, (password + "\n").getBytes(UTF_8), true);
  }

  /** The first line, without a byte order mark or surrounding spaces. */
  String read() throws InvalidSettingException {
    String text;
    try (InputStream in = Files.newInputStream(path)) {
      text = new String(in.readNBytes(MOST_BYTES), UTF_8);
    } catch (IOException e) {
      throw new InvalidSettingException("cannot read " + path);
    }
    String password = text.replace("\uFEFF", "").strip().lines().findFirst().orElse("").strip();
    if (password.length() < LEAST_LENGTH || password.indexOf(0) >= 0) {
      throw new InvalidSettingException(
          path + " should hold a password of at least " + LEAST_LENGTH + " characters, in UTF-8");
    }
    return password;
  }
}
