package io.ferrule.runtime.configuration;

import io.ferrule.runtime.control.ControlRequest;
import io.ferrule.runtime.host.CommandException;
import io.ferrule.runtime.host.GatewayHome;
import io.ferrule.runtime.option.HomeOption;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import org.osgi.framework.BundleException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Lists what {@link RestoreCommand} can go back to. */
@Command(name = "history", description = "Lists the recent configurations, the newest first.")
public final class HistoryCommand implements Callable<Integer> {
  @Mixin private final HomeOption homeOption = new HomeOption();

  @Override
  public Integer call()
      throws CommandException, IOException, BundleException, InterruptedException {
    GatewayHome home = OfflineGateway.requireConfigured(homeOption.get());
    return OfflineGateway.callRunningOrOffline(
        home, new ControlRequest("history", List.of()), false, System.out);
  }
}
