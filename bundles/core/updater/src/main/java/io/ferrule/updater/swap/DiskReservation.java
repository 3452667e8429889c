package io.ferrule.updater.swap;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Disk space that a file occupies, so that no other program can use it up. */
record DiskReservation(Path file) {
  private static final int CHUNK = 64 * 1024;

  /** Writes random bytes, because file systems for flash memory compress their data. */
  void hold(long bytes) throws IOException {
    byte[] chunk = new byte[CHUNK];
    SplittableRandom random = new SplittableRandom();
    try (OutputStream out = Files.newOutputStream(file)) {
      for (long left = bytes; left > 0; left -= CHUNK) {
        random.nextBytes(chunk);
        out.write(chunk);
      }
    }
  }

  void release() {
    discard(file);
  }

  /** Deletes a file if it can. A failure is only logged. */
  static void discard(Path file) {
    try {
      Files.deleteIfExists(file);
    } catch (IOException e) {
      Logger.getLogger(DiskReservation.class.getName()).log(Level.FINE, "Cannot delete a file", e);
    }
  }
}
