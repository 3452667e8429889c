package io.ferrule.demo;

import io.ferrule.testkit.NullModem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs a gateway and its simulated devices in a temporary home, and shows their values. */
@Command(
    name = "runtime/demo",
    description = "Runs the gateway against simulated devices, until Ctrl-C.",
    footer = "With --no-build as the first argument, it uses the last build as it is.")
public final class Demo implements Callable<Integer> {
  private static final int LINES_UNDER_TITLES = 20;
  private static final long START_NANOS = TimeUnit.SECONDS.toNanos(60);

  private final Path runtime = Path.of(System.getProperty("ferrule.runtime", "runtime"));
  private final Path sources = runtime.resolve("src/demo");
  private final Path installation = runtime.resolve("target/ferrule");
  private final Placeholders placeholders = new Placeholders();

  @Option(names = "--port", description = "The Modbus TCP port on 127.0.0.1. Default: 5020.")
  private int port = 5020;

  @Option(
      names = "--console",
      description =
          "The web console's port on 127.0.0.1. Default: 8181, or another if it is taken.")
  private int console = 8181;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Shows this help.")
  boolean help;

  private Demo() {}

  public static void main(String[] args) {
    System.exit(new CommandLine(new Demo()).execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (port < 1 || port > 0xFFFF || !Placeholders.isFree(port)) {
      System.err.println("demo: cannot listen on 127.0.0.1:" + port + "; choose with --port");
      return 1;
    }
    DemoResources resources = new DemoResources();
    Runtime.getRuntime().addShutdownHook(new Thread(resources::close));
    Process gateway = start(resources);

    GatewayLog log = new GatewayLog(gateway);

    long deadline = System.nanoTime() + START_NANOS;
    boolean ended = false;
    boolean healthy = false;
    while (!ended && !healthy && System.nanoTime() - deadline < 0) {
      ended = gateway.waitFor(200, TimeUnit.MILLISECONDS);
      healthy = log.saysRunning() && LiveValueColumn.allAnswer(port);
    }
    if (!ended) {
      Path password = resources.folder().resolve("home/etc/console.password");
      placeholders.put(
          "PASSWORD", Files.exists(password) ? Files.readString(password).strip() : "?");
      printBanner();
    }
    log.show(!healthy && !resources.isClosed());
    for (int line = 0; !ended; line++) {
      if (line % LINES_UNDER_TITLES == 0) {
        System.out.println(LiveValueColumn.titles());
      }
      System.out.println(LiveValueColumn.values(port));
      ended = gateway.waitFor(2, TimeUnit.SECONDS);
    }
    if (gateway.exitValue() != 0 && !resources.isClosed()) {
      System.err.println("demo: the gateway ended with status " + gateway.exitValue());
    }
    return gateway.exitValue();
  }

  private Process start(DemoResources resources) throws IOException {
    Path home = resources.folder().resolve("home");
    Path script = installation.resolve("bin/ferrule");
    placeholders.put("TCP", port);
    boolean usable =
        console > 0 && console <= 0xFFFF && console != port && Placeholders.isFree(console);
    placeholders.put("CONSOLE", usable ? console : placeholders.fill("@PORT:console@"));
    placeholders.put("HOME", quoted(home));
    placeholders.put("FERRULE", quoted(script));
    placeholders.put("BUNDLES", quoted(installation.resolve("bundles")));
    if (System.getProperty("os.name").equals("Linux")) {
      NullModem cable = resources.createNullModem();
      placeholders.put("LINE", cable.a());
      placeholders.put("PTY", quoted(cable.b()));
    }
    DemoHomeWriter.write(
        sources, installation.resolve("profiles"), placeholders, home.resolve("etc"));

    ProcessBuilder run = new ProcessBuilder(script.toString(), "run", "--home", home.toString());
    return resources.start(run.redirectErrorStream(true));
  }

  private void printBanner() throws IOException {
    for (String line : Files.readAllLines(sources.resolve("banner.txt"))) {
      if (placeholders.has("PTY") || !line.contains("@PTY@")) {
        System.out.println(placeholders.fill(line));
      }
    }
  }

  /** For pasting into a shell. */
  private static String quoted(Path path) {
    String text = path.toString();
    return text.matches("[\\w./-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }
}
