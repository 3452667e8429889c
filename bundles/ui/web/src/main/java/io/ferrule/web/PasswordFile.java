package io.ferrule.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.Set;

/** The console's password. It is read for each request, so an edit takes effect at once. */
record PasswordFile(Path path) {
  static final String NAME = "console.password";
  static final int MADE_LENGTH = 20;

  /** Without the letters and digits that are mistaken for each other. */
  private static final String LETTERS = "abcdefghijkmnpqrstuvwxyzABCDEFGHJKLMNPQRSTUVWXYZ23456789";

  private static final int LEAST_LENGTH = 8;
  private static final int MOST_BYTES = 1024;
  private static final Set<PosixFilePermission> OWNER_ONLY =
      PosixFilePermissions.fromString("rw-------");

  /** Makes a random password if there is no file, and shuts other users out of one that exists. */
  void prepare() throws IOException {
    if (!Files.exists(path)) {
      make();
    } else if (path.getFileSystem().supportedFileAttributeViews().contains("posix")
        && !OWNER_ONLY.containsAll(Files.getPosixFilePermissions(path))) {
      Files.setPosixFilePermissions(path, OWNER_ONLY);
    }
  }

  /** A temporary file is its owner's alone from the start, and the rename leaves no half of one. */
  private void make() throws IOException {
    StringBuilder password = new StringBuilder();
    new SecureRandom()
        .ints(MADE_LENGTH, 0, LETTERS.length())
        .forEach(index -> password.append(LETTERS.charAt(index)));
    Path draft = Files.createTempFile(path.resolveSibling("."), ".console", ".part");
    try {
      try (FileChannel out = FileChannel.open(draft, StandardOpenOption.WRITE)) {
        ByteBuffer rest = UTF_8.encode(password + "\n");
        while (rest.hasRemaining()) {
          out.write(rest);
        }
        out.force(true);
      }
      Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  /** The first line, without the mark and the spaces that editors add. */
  String read() throws Unusable {
    String text;
    try (InputStream in = Files.newInputStream(path)) {
      text = new String(in.readNBytes(MOST_BYTES), UTF_8);
    } catch (IOException e) {
      throw new Unusable("cannot read " + path);
    }
    String password = text.replace("\uFEFF", "").strip().lines().findFirst().orElse("").strip();
    if (password.length() < LEAST_LENGTH || password.indexOf(0) >= 0) {
      throw new Unusable(
          path + " should hold a password of at least " + LEAST_LENGTH + " characters, in UTF-8");
    }
    return password;
  }
}
