package io.ferrule.demo;

import io.ferrule.testkit.NullModem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the demo must clean up at its end: its folder, its null modem and its gateway. */
final class DemoResources {
  private static final int STOP_SECONDS = 25;

  private final Path folder;
  private @Nullable NullModem cable;
  private @Nullable Process gateway;
  private boolean closed;

  DemoResources() throws IOException {
    folder = Files.createTempDirectory("ferrule-demo-");
  }

  Path folder() {
    return folder;
  }

  synchronized NullModem createNullModem() {
    System.setProperty("jna.tmpdir", folder.toString());
    cable = new NullModem(folder.resolve("gateway-tty"), folder.resolve("tty"));
    return cable;
  }

  synchronized Process start(ProcessBuilder builder) throws IOException {
    if (closed) {
      throw new IOException("stopped");
    }
    gateway = builder.start();
    return gateway;
  }

  synchronized boolean isClosed() {
    return closed;
  }

  synchronized void close() {
    closed = true;
    try {
      if (gateway != null) {
        gateway.toHandle().destroy();
        if (!gateway.waitFor(STOP_SECONDS, TimeUnit.SECONDS)) {
          gateway.destroyForcibly().waitFor();
        }
      }
      if (cable != null) {
        cable.close();
      }
      try (Stream<Path> all = Files.walk(folder)) {
        for (Path path : all.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(path);
        }
      }
    } catch (IOException | InterruptedException e) {
      System.err.println("demo: cannot delete " + folder + ": " + e);
    }
  }
}
