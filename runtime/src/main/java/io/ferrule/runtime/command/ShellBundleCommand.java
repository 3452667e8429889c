package io.ferrule.runtime.command;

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
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * The commands of the shell bundle. That bundle parses their arguments; only their help is here.
 */
abstract class ShellBundleCommand implements Callable<Integer> {
  @Mixin private final HomeOption homeOption = new HomeOption();

  @Spec private CommandSpec spec = CommandSpec.create();

  @Parameters(hidden = true)
  private List<String> args = new ArrayList<>();

  @Override
  public Integer call() throws CommandException, IOException {
    return ControlClient.call(homeOption.get(), new ControlRequest(spec.name(), args));
  }

  @Command(
      name = "points",
      customSynopsis = "ferrule points [--bad] [TEXT...] [--home=DIR]",
      description = {
        "Lists the running gateway's points, with their values and quality.",
        "TEXT keeps those that have it in their name, and --bad those that are not good."
      })
  static final class PointsCommand extends ShellBundleCommand {}

  @Command(
      name = "read",
      customSynopsis = "ferrule read POINT... [--home=DIR]",
      description = {
        "Reads points, and exits 1 unless all are good.",
        "The device is asked for those that are read on demand."
      })
  static final class ReadCommand extends ShellBundleCommand {}

  @Command(
      name = "write",
      customSynopsis = "ferrule write [--priority 1-16] POINT VALUE [--home=DIR]",
      description = "Writes a value to the field, once, and waits for the device to confirm it.")
  static final class WriteCommand extends ShellBundleCommand {}

  @Command(
      name = "release",
      customSynopsis = "ferrule release [--priority 1-16] POINT [--home=DIR]",
      description = "Withdraws the gateway's command from a point, or frees one priority.")
  static final class ReleaseCommand extends ShellBundleCommand {}

  @Command(
      name = "trace",
      customSynopsis = "ferrule trace [--follow] PORT [--home=DIR]",
      description = {
        "Shows a port's recent frames, in hex and decoded.",
        "With --follow it goes on until Ctrl-C."
      })
  static final class TraceCommand extends ShellBundleCommand {}

  @Command(
      name = "port",
      customSynopsis = "ferrule port [NAME [KEY=VALUE...]] [--home=DIR]",
      description = "Lists the running gateway's ports, shows one, or changes its settings.")
  static final class PortCommand extends ShellBundleCommand {}
}
