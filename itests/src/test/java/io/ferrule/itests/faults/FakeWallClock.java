package io.ferrule.itests.faults;

import io.ferrule.itests.Gateway;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A gateway's own wall clock, through libfaketime. Its monotonic clock and the dates of its files
 * stay true.
 */
final class FakeWallClock implements AutoCloseable {
  private static final String FILE = "clock";

  private final Gateway gateway;

  /** Counts from the gateway's next start. */
  FakeWallClock(Gateway gateway) throws IOException {
    this.gateway = gateway;
    gateway.environment(
        Map.of(
            "LD_PRELOAD", library().toString(),
            "FAKETIME_TIMESTAMP_FILE", gateway.home().resolve(FILE).toString(),
            "FAKETIME_CACHE_DURATION", "1",
            "FAKETIME_DONT_FAKE_MONOTONIC", "1",
            // With this workaround on, each of Java's timed waits would end at once.
            "FAKETIME_FORCE_MONOTONIC_FIX", "0",
            "NO_FAKE_STAT", "1"));
  }

  /** Within seconds, the clock jumps to the first of February of this year and runs on. */
  void set(int year) {
    long seconds =
        LocalDate.of(year, 2, 1).toEpochDay() * 86_400 - System.currentTimeMillis() / 1000;
    gateway.write(FILE, "%+d".formatted(seconds));
  }

  /** The library leaves these behind when a script turns into another program. */
  @Override
  public void close() throws IOException {
    Files.deleteIfExists(Path.of("/dev/shm/faketime_shm_" + gateway.pid()));
    Files.deleteIfExists(Path.of("/dev/shm/sem.faketime_sem_" + gateway.pid()));
  }

  private static Path library() throws IOException {
    try (Stream<Path> folders = Files.list(Path.of("/usr/lib"))) {
      return Stream.concat(Stream.of(Path.of("/usr/lib")), folders)
          .map(folder -> folder.resolve("faketime/libfaketimeMT.so.1"))
          .filter(Files::exists)
          .findFirst()
          .orElseThrow(() -> new AssertionError("Install libfaketime, as itests/run does"));
    }
  }
}
