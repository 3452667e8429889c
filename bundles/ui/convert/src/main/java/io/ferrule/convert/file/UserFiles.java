package io.ferrule.convert.file;

import io.ferrule.mapping.BadInput;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads a file that the user names. */
public final class UserFiles {
  /** The largest sheet, and the largest table. */
  public static final int MAX_BYTES = 8 << 20;

  private UserFiles() {}

  public static byte[] read(String name) throws BadInput {
    try (InputStream in = Files.newInputStream(Path.of(name))) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new BadInput(name + " is larger than " + (MAX_BYTES >> 20) + " MiB");
      }
      return bytes;
    } catch (IOException | InvalidPathException e) {
      throw new BadInput("cannot read " + name + ": " + cause(e));
    }
  }

  /** Why a file could not be used, without its name. */
  public static String cause(Exception e) {
    if (e instanceof NoSuchFileException) {
      return "there is no such file";
    }
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    return e instanceof FileSystemException fault && fault.getReason() != null
        ? fault.getReason()
        : String.valueOf(e.getMessage());
  }
}
