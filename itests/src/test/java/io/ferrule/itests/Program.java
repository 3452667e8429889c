package io.ferrule.itests;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.awaitility.core.ConditionTimeoutException;

/** A process whose output is collected as it comes. */
public final class Program implements AutoCloseable {

  /** Long enough for a loaded machine; only a failing test waits it out. */
  public static final Duration PATIENCE = Duration.ofSeconds(90);

  private final Process process;
  private final StringBuffer output = new StringBuffer();
  private final Thread reader = new Thread(this::collect, "program-output");

  public Program(ProcessBuilder builder) {
    try {
      process = builder.redirectErrorStream(true).start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    reader.setDaemon(true);
    reader.start();
  }

  /** Runs a program to its end. */
  public static ProgramResult run(String... command) {
    return run(new ProcessBuilder(command));
  }

  public static ProgramResult run(ProcessBuilder builder) {
    try (Program program = new Program(builder)) {
      return program.awaitExit();
    }
  }

  private void collect() {
    try (Reader in = new InputStreamReader(process.getInputStream(), StandardCharsets.UTF_8)) {
      char[] buffer = new char[4096];
      for (int count; (count = in.read(buffer)) >= 0; ) {
        output.append(buffer, 0, count);
      }
    } catch (IOException e) {
      output.append("\n(the rest of the output was lost: ").append(e).append(")\n");
    }
  }

  public long pid() {
    return process.pid();
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  public String output() {
    return output.toString();
  }

  /** The lines so far that contain this text. */
  public List<String> lines(String text) {
    return output().lines().filter(line -> line.contains(text)).toList();
  }

  /** Waits until this many lines contain the text, and returns the last of those. */
  public String awaitLine(String text, int count) {
    String wanted = count + " line(s) with \"" + text + "\"";
    until(wanted, () -> !reader.isAlive() || lines(text).size() >= count);
    List<String> lines = lines(text);
    if (lines.size() < count) {
      throw new AssertionError("The program ended without " + wanted + ":\n" + output);
    }
    return lines.get(count - 1);
  }

  public ProgramResult awaitExit() {
    until("the program's end", () -> !process.isAlive() && !reader.isAlive());
    return new ProgramResult(process.exitValue(), output());
  }

  /** Sends SIGTERM and waits for the end. */
  public ProgramResult stop() {
    // Process.destroy() would close the stream and lose the last output.
    process.toHandle().destroy();
    return awaitExit();
  }

  /** Sends SIGKILL, to its children too, and waits for the end. */
  public void kill() {
    List<ProcessHandle> children = process.descendants().toList();
    process.toHandle().destroyForcibly();
    children.forEach(ProcessHandle::destroyForcibly);
    awaitExit();
  }

  private void until(String what, BooleanSupplier condition) {
    try {
      await()
          .pollInSameThread()
          .pollDelay(Duration.ZERO)
          .pollInterval(Duration.ofMillis(15))
          .atMost(PATIENCE)
          .until(condition::getAsBoolean);
    } catch (ConditionTimeoutException e) {
      throw new AssertionError("Gave up waiting for " + what + ":\n" + output, e);
    }
  }

  @Override
  public void close() {
    if (process.isAlive()) {
      kill();
    }
  }
}
