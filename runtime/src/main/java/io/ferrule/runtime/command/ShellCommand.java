package io.ferrule.runtime.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.runtime.control.ControlClient;
import io.ferrule.runtime.control.ControlRequest;
import io.ferrule.runtime.host.CommandException;
import io.ferrule.runtime.host.GatewayHome;
import io.ferrule.runtime.option.HomeOption;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A prompt for the running gateway's Gogo. Each line is a request of its own. */
@Command(
    name = "shell",
    description = "Opens the running gateway's Gogo shell, or runs one line in it.")
final class ShellCommand implements Callable<Integer> {
  @Mixin private final HomeOption homeOption = new HomeOption();

  @Parameters(
      arity = "0..1",
      paramLabel = "LINE",
      description = "In quotes. Without it, lines are read from the input.")
  private @Nullable String only;

  @Override
  @SuppressWarnings("SystemConsoleNull")
  public Integer call() throws CommandException, IOException {
    GatewayHome home = homeOption.get();
    if (only != null) {
      return run(home, only);
    }
    boolean interactive = System.console() != null;
    int status = run(home, interactive ? "ferrule:status" : "");
    if (interactive) {
      System.out.println("\nType help for the commands, and exit or Ctrl-D to leave.");
    }
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    // A script ends at its first failure: what follows may rely on it.
    while (interactive || status == 0) {
      System.out.print(interactive ? "ferrule> " : "");
      System.out.flush();
      String line = in.readLine();
      if (line == null || line.strip().equals("exit")) {
        return 0;
      }
      status = run(home, line);
    }
    return status;
  }

  private static int run(GatewayHome home, String line) throws CommandException, IOException {
    return ControlClient.call(home, new ControlRequest("shell", List.of(line)));
  }
}
