package io.ferrule.internal.state;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;

/** Tells one boot of the computer from another, without the wall clock. */
public final class BootId {
  private BootId() {}

  /** Where the system has no such id, each call counts as another boot. */
  public static String read() {
    try {
      return Files.readString(Path.of("/proc/sys/kernel/random/boot_id")).strip();
    } catch (IOException notLinux) {
      return UUID.randomUUID().toString();
    }
  }
}
