package io.ferrule.runtime.update;

import io.ferrule.runtime.host.HostFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;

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
    HostFiles.discard(file);
  }
}
