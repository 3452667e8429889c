package io.ferrule.runtime.configuration;

import io.ferrule.runtime.control.ControlRequest;
import io.ferrule.runtime.host.CommandException;
import io.ferrule.runtime.option.HomeOption;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import org.osgi.framework.BundleException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Goes back to a configuration that {@link HistoryCommand} lists. */
@Command(
    name = "restore",
    description = "Goes back to a recent configuration, all of it or nothing.")
public final class RestoreCommand implements Callable<Integer> {
  @Mixin private final HomeOption homeOption = new HomeOption();

  @Parameters(paramLabel = "NUMBER", description = "As `history` lists it.")
  private int number;

  @Option(names = "--dry-run", description = "Shows what would change, and changes nothing.")
  private boolean dryRun;

  @Override
  public Integer call()
      throws CommandException, IOException, BundleException, InterruptedException {
    ControlRequest request =
        new ControlRequest("restore", List.of(String.valueOf(number), String.valueOf(dryRun)));
    return OfflineGateway.callRunningOrOffline(
        OfflineGateway.requireConfigured(homeOption.get()), request, !dryRun, System.out);
  }
}
