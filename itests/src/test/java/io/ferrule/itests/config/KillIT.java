package io.ferrule.itests.config;

import static io.ferrule.itests.config.SimulatedPlcSite.soon;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.itests.BundleBuilder;
import io.ferrule.itests.ControlSocketClient;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.Program;
import io.ferrule.itests.ProgramResult;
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

  private final ChangeSeries saves = new ChangeSeries(this::save);
  private final ChangeSeries imports = new ChangeSeries(this::takeIn);
  private final ChangeSeries updates = new ChangeSeries(this::update);
  private final List<ChangeSeries> all = List.of(saves, imports, updates);

  /** One kill is aimed at each file that shows work half done, and the rest fall at random. */
  @Test
  void itBootsWithTheOldOrTheNewOfEachWhole() throws IOException {
    GATEWAY.configure("io.ferrule.port-saved", "device = " + folder.resolve("saved-0")).start();
    killWhen(() -> has("etc", "-p" + PORTS / 2 + ".cfg.ferrule-draft"), Duration.ZERO);
    killWhen(() -> has("etc", ".ferrule-change"), Duration.ZERO);
    killWhen(() -> has("data/updates", ".part"), Duration.ZERO);
    Random random = new Random(1);
    for (int left = Integer.getInteger("kills", 1); left > 0; left--) {
      killWhen(() -> true, Duration.ofMillis(random.nextInt(300)));
    }
  }

  private void killWhen(BooleanSupplier moment, Duration delay) throws IOException {
    List<CompletableFuture<Void>> work = all.stream().map(ChangeSeries::start).toList();
    soon(() -> assertThat(all).allMatch(ChangeSeries::hasMoved));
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

  private ProgramResult save(int number) throws IOException {
    String device = "device=" + folder.resolve("saved-" + number);
    return ControlSocketClient.command(GATEWAY.home(), "port", "saved", device);
  }

  private ProgramResult takeIn(int number) throws IOException {
    byte[] zip = HandwrittenExports.ofPorts(PORTS, folder.resolve("imported-" + number).toString());
    return ControlSocketClient.command(
        GATEWAY.home(), "import", "OVERWRITE", "false", Base64.getEncoder().encodeToString(zip));
  }

  private ProgramResult update(int number) throws IOException {
    BundleBuilder jar =
        BundleBuilder.copyOf(Gateway.bundle("cm4"), folder)
            .header("Bundle-Version", "9.0." + number);
    return ControlSocketClient.send(GATEWAY.home(), jar.saveAs(folder.resolve("cm4.jar")))
        .succeeded();
  }

  private static String ask(String... words) throws IOException {
    return ControlSocketClient.command(GATEWAY.home(), words).succeeded().output();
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
    ProgramResult make(int number) throws IOException;
  }

  /** Numbered changes of one sort, made until the gateway dies. */
  private static final class ChangeSeries {
    private final Step step;
    private final AtomicInteger confirmed = new AtomicInteger();
    private int atStart;

    ChangeSeries(Step step) {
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

    /** All files must show the last confirmed change, or all must show the one after it. */
    void mustBe(List<Integer> found) {
      assertThat(found).singleElement().isIn(confirmed.get(), confirmed.get() + 1);
      confirmed.set(found.get(0));
    }
  }
}
