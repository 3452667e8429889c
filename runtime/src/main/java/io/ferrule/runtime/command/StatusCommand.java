package io.ferrule.runtime.command;

import io.ferrule.runtime.control.ControlClient;
import io.ferrule.runtime.control.ControlRequest;
import io.ferrule.runtime.host.CommandException;
import io.ferrule.runtime.option.HomeOption;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Asks the running gateway for its status. */
@Command(
    name = "status",
    description = "Shows how each port, device and server of the running gateway is doing.")
final class StatusCommand implements Callable<Integer> {
  @Mixin private final HomeOption homeOption = new HomeOption();

  @Override
  public Integer call() throws CommandException, IOException {
    return ControlClient.call(homeOption.get(), new ControlRequest("status", List.of()));
  }
}
