package io.ferrule.itests.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.Program;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.NullModem;
import io.ferrule.testkit.Pty;
import java.time.Duration;

/** The chiller profile with the console on a new home, a simulated plant, and a master's line. */
final class ChillerSite implements AutoCloseable {
  static final Duration AT_9600_BAUD = Duration.ofSeconds(10).dividedBy(9600);

  private static final String READ_FIRST_INPUT = "01 03 03 84 00 02 84 66";
  private static final String ONE_AND_A_HALF = "01 03 04 3F C0 00 00 F6 1B";
  private static final Duration RETRY = Duration.ofMillis(50);

  final NullModem cable = new NullModem();
  final int console = FreePort.next();
  private final Pty master = new Pty();
  private final Gateway plant = new Gateway();
  private final Gateway gateway = new Gateway();

  /** Seconds from the launch until the ports were open, and until the first good answer. */
  record Start(double open, double answer) {}

  /** Ends with a pause, so that the plant's own start is over when the gateway's begins. */
  ChillerSite(Duration character, String key) throws InterruptedException {
    cable.paced(character);
    plant
        .configure("io.ferrule.port-line", "device = " + cable.b())
        .configure("io.ferrule.simulator.chiller-plant", "port = line", "frozen = true")
        .start();
    gateway
        .init("chiller", cable.a().toString(), master.path().toString())
        .console(console)
        .append("etc/io.ferrule.bacnet.ptp-chiller.cfg", key);
    Thread.sleep(1000);
  }

  Program launch() {
    return new Program(gateway.commandLine("run"));
  }

  Start timeALaunch() throws InterruptedException {
    long launchedAt = System.nanoTime();
    try (Program running = launch()) {
      await(running, "");
      long openAt = System.nanoTime();
      awaitGoodAnswer(running);
      return new Start((openAt - launchedAt) / 1e9, (System.nanoTime() - launchedAt) / 1e9);
    }
  }

  /** The profile serves 0 until the plant has answered, which does not count. */
  void awaitGoodAnswer(Program running) throws InterruptedException {
    await(running, ONE_AND_A_HALF);
  }

  private void await(Program running, String ending) throws InterruptedException {
    long deadline = System.nanoTime() + Program.PATIENCE.toNanos();
    while (true) {
      master.write(READ_FIRST_INPUT);
      Thread.sleep(RETRY.toMillis());
      String reply = Hex.of(master.readSome(256, Duration.ZERO));
      if (reply.contains("01 03 04") && reply.endsWith(ending)) {
        return;
      }
      assertThat(running.isAlive() && System.nanoTime() - deadline < 0)
          .as("an answer in time; the log:%n%s", running.output())
          .isTrue();
    }
  }

  @Override
  public void close() {
    gateway.close();
    plant.close();
    master.close();
    cable.close();
  }
}
