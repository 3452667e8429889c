package io.ferrule.runtime.bundlecommand;

import io.ferrule.runtime.control.ControlClient;
import io.ferrule.runtime.control.ControlRequest;
import io.ferrule.runtime.host.CommandException;
import io.ferrule.runtime.option.HomeOption;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** A command that nobody has declared. It is passed to the running gateway as typed. */
@Command(description = "Passes a command to the running gateway.")
public final class ForwardedCommand implements Callable<Integer> {
  private final String name;
  @Mixin private final HomeOption homeOption = new HomeOption();

  @Parameters(paramLabel = "ARGUMENT")
  private List<String> args = new ArrayList<>();

  public ForwardedCommand(String name) {
    this.name = name;
  }

  @Override
  public Integer call() throws CommandException, IOException {
    try {
      return ControlClient.call(homeOption.get(), new ControlRequest(name, args));
    } catch (CommandException e) {
      throw new CommandException(
          "`%s` is not in `ferrule --help`, and the gateway cannot be asked for it: %s"
              .formatted(name, e.getMessage()));
    }
  }
}
