package io.ferrule.itests.config;

import static io.ferrule.itests.config.Site.soon;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.itests.Gateway;
import io.ferrule.itests.Jar;
import io.ferrule.itests.Program;
import io.ferrule.itests.QuickUpdate;
import io.ferrule.itests.Result;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** SIGKILL while saves, imports and updates follow each other without pause. */
class KillIT {
  @RegisterExtension static final Gateway GATEWAY = new Gateway();

  private static final int PORTS = 20;

  @TempDir Path folder;

  private final Series saves = new Series(this::save);
  private final Series imports = new Series(this::takeIn);
  private final Series updates = new Series(this::update);
  private final List<Series> all = List.of(saves, imports, updates);

  /** One kill is aimed at each file that shows work half done, and the rest fall at random. */
  @Test
  void itBootsWithTheOldOrTheNewOfEachWhole() throws IOException {
    GATEWAY.configure("io.ferrule.port-saved", "device = " + folder.resolve("saved-0")).start();
    killWhen(() -> has("etc", "-p" + PORTS / 2 + ".cfg.ferrule-draft"), Duration.ZERO);
    killWhen(() -> has("etc", ".ferrule-change"), Duration.ZERO);
    killWhen(() -> has("data/updates", ".ferrule-draft"), Duration.ZERO);
    Random random = new Random(1);
    for (int left = Integer.getInteger("kills", 1); left > 0; left--) {
      killWhen(() -> true, Duration.ofMillis(random.nextInt(300)));
    }
  }

  private void killWhen(BooleanSupplier moment, Duration delay) throws IOException {
    List<CompletableFuture<Void>> work = all.stream().map(Series::start).toList();
    soon(() -> assertThat(all).allMatch(Series::hasMoved));
    ProcessHandle process = ProcessHandle.of(GATEWAY.pid()).orElseThrow();
    long end = System.nanoTime() + Program.PATIENCE.toNanos();
    while (!moment.getAsBoolean()) {
      assertThat(System.nanoTime() - end).as("time spent waiting for work half done").isNegative();
      LockSupport.parkNanos(50_000);
    }
    LockSupport.parkNanos(delay.toNanos());
    process.destroyForcibly();
    GATEWAY.kill();
    work.forEach(CompletableFuture::join);
    bootAndCheck();
  }

  private void bootAndCheck() throws IOException {
    GATEWAY.start();
    String running = ask("port");
    saves.mustBe(numbers(running + GATEWAY.read("etc/io.ferrule.port-saved.cfg"), "saved-"));
    StringBuilder imported = new StringBuilder(running);
    for (int i = 0; i < PORTS; i++) {
      imported.append(GATEWAY.read("etc/io.ferrule.port-p" + i + ".cfg"));
      assertThat(running).containsPattern("imported-\\d+/" + i + "\\b");
    }
    imports.mustBe(numbers(imported.toString(), "imported-"));
    updates.mustBe(numbers(GATEWAY.log(), "Kept update: io.ferrule.cm4 9.0."));
    assertThat(GATEWAY.log()).doesNotContain("left out", "did not start", "refused");
    assertThat(GATEWAY.home().resolve("etc").toFile().list()).hasSize(PORTS + 1);
  }

  private Result save(int number) throws IOException {
    String device = "device=" + folder.resolve("saved-" + number);
    return QuickUpdate.command(GATEWAY.home(), "port", "saved", device);
  }

  private Result takeIn(int number) throws IOException {
    byte[] zip = Exports.ofPorts(PORTS, folder.resolve("imported-" + number).toString());
    return QuickUpdate.command(
        GATEWAY.home(), "import", "OVERWRITE", "false", Base64.getEncoder().encodeToString(zip));
  }

  private Result update(int number) throws IOException {
    Jar jar = Jar.copyOf(Gateway.bundle("cm4"), folder).header("Bundle-Version", "9.0." + number);
    return QuickUpdate.send(GATEWAY.home(), jar.saveAs(folder.resolve("cm4.jar"))).succeeded();
  }

  private static String ask(String... words) throws IOException {
    return QuickUpdate.command(GATEWAY.home(), words).succeeded().output();
  }

  private static boolean has(String path, String suffix) {
    String[] names = GATEWAY.home().resolve(path).toFile().list();
    return names != null && Stream.of(names).anyMatch(name -> name.endsWith(suffix));
  }

  private static List<Integer> numbers(String text, String prefix) {
    return Pattern.compile(Pattern.quote(prefix) + "(\\d+)")
        .matcher(text)
        .results()
        .map(found -> Integer.valueOf(found.group(1)))
        .distinct()
        .toList();
  }

  private interface Step {
    Result make(int number) throws IOException;
  }

  /** Numbered changes of one sort, made until the gateway dies. */
  private static final class Series {
    private final Step step;
    private final AtomicInteger confirmed = new AtomicInteger();
    private int atStart;

    Series(Step step) {
      this.step = step;
    }

    CompletableFuture<Void> start() {
      atStart = confirmed.get();
      return CompletableFuture.runAsync(this::repeat, job -> new Thread(job).start());
    }

    private void repeat() {
      while (true) {
        try {
          // A change that meets an update may be refused, and is then made again.
          if (step.make(confirmed.get() + 1).exit() == 0) {
            confirmed.incrementAndGet();
          }
        } catch (IOException killed) {
          return;
        }
      }
    }

    boolean hasMoved() {
      return confirmed.get() > atStart;
    }

    /** Everywhere the last change that was confirmed, or everywhere the one after it. */
    void mustBe(List<Integer> found) {
      assertThat(found).singleElement().isIn(confirmed.get(), confirmed.get() + 1);
      confirmed.set(found.get(0));
    }
  }
}
