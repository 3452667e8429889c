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

/** Checks the configuration files on disk, whether or not a gateway is running. */
@Command(
    name = "check",
    description = {
      "Checks the configuration and tables, opening no port.",
      "Prints each fault as file:line: cause, and exits 1 if one is an error. It changes nothing,"
          + " and is safe beside a running gateway."
    })
public final class CheckCommand implements Callable<Integer> {
  @Mixin private final HomeOption homeOption = new HomeOption();

  @Override
  public Integer call()
      throws CommandException, IOException, BundleException, InterruptedException {
    GatewayHome home = OfflineGateway.requireConfigured(homeOption.get());
    return OfflineGateway.call(home, new ControlRequest("check", List.of()), System.out);
  }
}
