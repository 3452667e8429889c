package io.ferrule.runtime.configuration;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.runtime.control.ControlClient;
import io.ferrule.runtime.control.ControlRequest;
import io.ferrule.runtime.framework.BundleStore;
import io.ferrule.runtime.framework.FelixContainer;
import io.ferrule.runtime.framework.FrameworkProperties;
import io.ferrule.runtime.host.CommandException;
import io.ferrule.runtime.host.GatewayHome;
import io.ferrule.runtime.host.HostFiles;
import io.ferrule.runtime.host.Installation;
import io.ferrule.runtime.host.TempFolders;
import io.ferrule.runtime.host.Terminal;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.osgi.framework.BundleException;

/** Runs a command with a home's bundles, in a temporary framework that opens no port. */
final class OfflineGateway {
  private OfflineGateway() {}

  /**
   * Sends the request to the running gateway, or runs it offline if there is none. A request that
   * changes files locks the home while it runs offline.
   */
  static int callRunningOrOffline(
      GatewayHome home, ControlRequest request, boolean changes, OutputStream out)
      throws CommandException, IOException, BundleException, InterruptedException {
    try {
      return ControlClient.call(home, request, new byte[0], out);
    } catch (ControlClient.NotRunningException e) {
      if (!changes) {
        return call(home, request, out);
      }
    }
    requireOwner(home);
    FileChannel homeLock = home.lock();
    try (homeLock) {
      return call(home, request, out);
    }
  }

  static int call(GatewayHome home, ControlRequest request, OutputStream out)
      throws CommandException, IOException, BundleException, InterruptedException {
    PrintWriter err = Terminal.err();
    Consumer<String> warnings = Terminal::printError;
    Installation installation = Installation.current();
    BundleStore store = new BundleStore(installation, home, warnings);
    Path scratch = TempFolders.untilExit("ferrule-check-");
    FelixContainer container =
        new FelixContainer(FrameworkProperties.forCheck(installation, home, scratch));
    try {
      container.boot(store, warnings);
      return container
          .command(request.name(), request.args(), new PrintWriter(out, true, UTF_8), err)
          .orElseThrow(
              () ->
                  new CommandException(
                      "cannot " + request.name() + ": io.ferrule.config did not come up"));
    } finally {
      container.shutDown();
    }
  }

  static GatewayHome requireConfigured(GatewayHome home) throws CommandException {
    if (!Files.isDirectory(home.etc())) {
      throw new CommandException(
          "cannot find " + home.etc() + "; check --home, or start with `init`");
    }
    return home;
  }

  /** Refuses root in another user's home: the service could not read the files that root saved. */
  private static void requireOwner(GatewayHome home) throws CommandException, IOException {
    if (HostFiles.ROOT && Files.exists(home.root())) {
      String owner = Files.getOwner(home.root()).getName();
      if (!owner.equals("root")) {
        throw new CommandException(
            "the gateway is stopped, so run this as the owner of "
                + home.root()
                + ": sudo -u "
                + owner
                + " ferrule ...");
      }
    }
  }
}
