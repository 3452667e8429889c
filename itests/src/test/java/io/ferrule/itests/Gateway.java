package io.ferrule.itests;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.TestWatcher;

/**
 * The built distribution, with a temporary home. As an extension it prints its log when a test
 * fails, and is closed after the class:
 *
 * <pre>{@code
 * @RegisterExtension static final Gateway GATEWAY = new Gateway();
 *
 * @BeforeAll
 * static void start() {
 *   GATEWAY.configure("io.ferrule.port-modbus", "device = listen://127.0.0.1:" + PORT).start();
 * }
 * }</pre>
 */
public final class Gateway implements AutoCloseable, AfterAllCallback, TestWatcher {

  /** The project's own folder. */
  public static final Path ROOT =
      Path.of(System.getProperty("ferrule.root", "..")).toAbsolutePath();

  public static final Path DISTRIBUTION = ROOT.resolve("runtime/target/ferrule");

  private static final int MOST_LOG_SHOWN = 200_000;

  private final Path folder;
  private final Path home;
  private Path installation = DISTRIBUTION;
  private String javaOptions = System.getenv().getOrDefault("JAVA_OPTS", "");
  private Map<String, String> environment = Map.of();
  private boolean console;
  private @Nullable Program program;

  public Gateway() {
    this("home");
  }

  /** With the home at this path below the temporary folder. */
  public Gateway(String homePath) {
    try {
      folder = Files.createTempDirectory("ferrule-it-");
      home = Files.createDirectories(folder.resolve(homePath));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The shipped jar of a bundle, by its folder's name, such as {@code modbus-slave}. */
  public static Path bundle(String name) {
    return DISTRIBUTION.resolve("bundles/ferrule-" + name + ".jar");
  }

  public Path home() {
    return home;
  }

  /** Uses another copy of the distribution from now on. */
  public Gateway installation(Path other) {
    installation = other;
    return this;
  }

  public Gateway javaOptions(String options) {
    javaOptions = options;
    return this;
  }

  /** Further variables, for all that is started from now on. */
  public Gateway environment(Map<String, String> variables) {
    environment = variables;
    return this;
  }

  /** Runs it as shipped, with the web console, which is otherwise left out for a quicker start. */
  public Gateway console(int port) {
    console = true;
    return configure("io.ferrule.console", "address = 127.0.0.1:" + port);
  }

  /** Writes {@code etc/PID-NAME.cfg}. */
  public Gateway configure(String pidAndName, String... lines) {
    return write("etc/" + pidAndName + ".cfg", lines);
  }

  /** Writes {@code etc/tables/FILE}. */
  public Gateway table(String file, String... lines) {
    return write("etc/tables/" + file, lines);
  }

  /** Writes a file of the home in one step, so that the gateway never sees half of it. */
  public Gateway write(String path, String... lines) {
    try {
      Path file = home.resolve(path);
      Files.createDirectories(file.getParent());
      Path draft = Files.writeString(folder.resolve("draft"), String.join("\n", lines) + "\n");
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Adds lines to the end of a file of the home. */
  public Gateway append(String path, String... lines) {
    return write(path, read(path).stripTrailing(), String.join("\n", lines));
  }

  public String read(String path) {
    try {
      return Files.readString(home.resolve(path));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Gateway delete(String path) {
    deleteTree(home.resolve(path));
    return this;
  }

  /** Runs {@code ferrule init}, which must succeed. */
  public Gateway init(String profile, String field, String modbus, String... more) {
    List<String> args = new ArrayList<>(List.of("init", profile, "--field", field));
    args.addAll(List.of("--modbus", modbus));
    args.addAll(List.of(more));
    command(args.toArray(String[]::new)).succeeded();
    return this;
  }

  /** Runs {@code bin/ferrule} on this home, to its end. */
  public ProgramResult command(String... args) {
    return Program.run(commandLine(args));
  }

  /** How to run {@code bin/ferrule} on this home. */
  public ProcessBuilder commandLine(String... args) {
    List<String> line = new ArrayList<>(List.of(installation.resolve("bin/ferrule").toString()));
    line.addAll(List.of(args));
    line.addAll(List.of("--home", home.toString()));
    ProcessBuilder builder = new ProcessBuilder(line);
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("JAVA_OPTS", javaOptions);
    builder.environment().putAll(environment);
    return builder;
  }

  /** Starts the gateway and waits until it has applied its files. Ports may still be opening. */
  public Gateway start() {
    if (program != null && program.isAlive()) {
      throw new IllegalStateException("The gateway is running already");
    }
    program = new Program(console ? commandLine("run") : commandLine("run", "--no-console"));
    awaitLog(" is running in ");
    return this;
  }

  /** All that was logged since the last start. */
  public String log() {
    return program().output();
  }

  public List<String> logLines(String text) {
    return program().lines(text);
  }

  /** Waits for a line of the log that contains this text, and returns it. */
  public String awaitLog(String text) {
    return awaitLog(text, 1);
  }

  public String awaitLog(String text, int count) {
    return program().awaitLine(text, count);
  }

  public long pid() {
    return program().pid();
  }

  /** Sends SIGTERM, and returns the exit status. */
  public int stop() {
    return program().stop().exit();
  }

  /** Sends SIGKILL. */
  public void kill() {
    program().kill();
  }

  private Program program() {
    if (program == null) {
      throw new IllegalStateException("The gateway has not been started");
    }
    return program;
  }

  @Override
  public void testFailed(ExtensionContext context, @Nullable Throwable cause) {
    if (program != null) {
      String log = log();
      String end = log.substring(Math.max(0, log.length() - MOST_LOG_SHOWN));
      System.err.printf("The log of %s after %s:%n%s%n", home, context.getDisplayName(), end);
    }
  }

  @Override
  public void afterAll(ExtensionContext context) {
    // A @Nested class ends before the class that owns the gateway does.
    if (context.getParent().flatMap(ExtensionContext::getTestClass).isEmpty()) {
      context.getExecutionException().ifPresent(cause -> testFailed(context, cause));
      close();
    }
  }

  @Override
  public void close() {
    if (program != null) {
      program.close();
    }
    deleteTree(folder);
  }

  private static void deleteTree(Path top) {
    if (!Files.exists(top)) {
      return;
    }
    try (Stream<Path> all = Files.walk(top)) {
      for (Path path : all.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
