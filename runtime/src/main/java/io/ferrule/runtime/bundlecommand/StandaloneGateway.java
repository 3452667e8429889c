package io.ferrule.runtime.bundlecommand;

import io.ferrule.runtime.control.ControlRequest;
import io.ferrule.runtime.framework.BundleStore;
import io.ferrule.runtime.framework.FelixContainer;
import io.ferrule.runtime.framework.FrameworkProperties;
import io.ferrule.runtime.host.CommandException;
import io.ferrule.runtime.host.GatewayHome;
import io.ferrule.runtime.host.Installation;
import io.ferrule.runtime.host.TempFolders;
import io.ferrule.runtime.host.Terminal;
import io.ferrule.updater.framework.BundleFile;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.osgi.framework.BundleException;

/** Runs one command of a bundle in this process, in a gateway with an empty temporary home. */
final class StandaloneGateway {
  private static final String NO_LOG = "<configuration><root level=\"OFF\"/></configuration>\n";

  private StandaloneGateway() {}

  /** With a device, the gateway has one port, which is named after the command. */
  static int call(
      CommandCatalog.CatalogEntry command, Optional<String> device, ControlRequest request)
      throws CommandException, IOException, BundleException, InterruptedException {
    String name = request.name();
    Consumer<String> warnings = Terminal::printError;
    GatewayHome home = new GatewayHome(TempFolders.untilExit("ferrule-" + name + "-"));
    Files.createDirectories(home.etc());
    Files.writeString(home.etc().resolve("logback.xml"), NO_LOG);
    if (device.isPresent()) {
      Files.writeString(
          home.etc().resolve("io.ferrule.port-" + name + ".cfg"),
          "device = " + device.get() + "\n");
    }
    Installation installation = Installation.current();
    FelixContainer container =
        new FelixContainer(FrameworkProperties.forRun(installation, home, home.root(), warnings));
    try {
      container.boot(
          new BundleStore(installation, command.home().orElse(home), warnings), warnings);
      OptionalInt status = container.command(name, request.args(), Terminal.out(), Terminal.err());
      if (status.isEmpty()) {
        throw new CommandException(
            "cannot " + name + ": " + BundleFile.of(command.jar()).name() + " did not come up");
      }
      return status.getAsInt();
    } finally {
      container.shutDown();
    }
  }
}
