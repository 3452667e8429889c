package io.ferrule.runtime.bundlecommand;

import io.ferrule.runtime.control.ControlRequest;
import io.ferrule.runtime.host.CommandException;
import io.ferrule.runtime.host.GatewayHome;
import io.ferrule.runtime.host.Installation;
import io.ferrule.runtime.host.TempFolders;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.osgi.framework.BundleException;

/** Has a bundle's command make files for a profile, so that the launcher need know no protocol. */
public final class FileMakingCommand {
  private FileMakingCommand() {}

  /**
   * Runs the command standalone, with the argument and {@code into=FOLDER}.
   *
   * @return that temporary folder; empty if the command failed, in which case it has said why
   */
  public static Optional<Path> run(String name, String argument, GatewayHome home)
      throws CommandException, IOException, BundleException, InterruptedException {
    CommandCatalog.CatalogEntry command =
        CommandCatalog.read(Installation.current(), Optional.of(home), shownAtStart -> {}).stream()
            .filter(entry -> entry.declaration().name().equals(name))
            .findFirst()
            .orElseThrow(() -> new CommandException("no bundle has the command `" + name + "`"));
    Path folder = TempFolders.untilExit("ferrule-init-");
    List<String> arguments = new ArrayList<>(List.of(argument, "into=" + folder));
    command.declaration().homeKey().ifPresent(key -> arguments.add(key + "=" + home.root()));
    int status =
        StandaloneGateway.call(command, Optional.empty(), new ControlRequest(name, arguments));
    return status == 0 ? Optional.of(folder) : Optional.empty();
  }
}
