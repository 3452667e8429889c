package io.ferrule.runtime;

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
  static int call(CommandCatalog.Entry command, Optional<String> device, Request request)
      throws Failure, IOException, BundleException, InterruptedException {
    String name = request.name();
    Consumer<String> warnings = Terminal::complain;
    Home home = new Home(Scratch.untilExit("ferrule-" + name + "-"));
    Files.createDirectories(home.etc());
    Files.writeString(home.etc().resolve("logback.xml"), NO_LOG);
    if (device.isPresent()) {
      Files.writeString(
          home.etc().resolve("io.ferrule.port-" + name + ".cfg"),
          "device = " + device.get() + "\n");
    }
    Installation installation = Installation.current();
    Container container =
        new Container(FrameworkProperties.forRun(installation, home, home.root(), warnings));
    try {
      container.boot(new Shelf(installation, command.home().orElse(home), warnings), warnings);
      OptionalInt status = container.command(name, request.args(), Terminal.out(), Terminal.err());
      if (status.isEmpty()) {
        throw new Failure(
            "cannot " + name + ": " + BundleFile.of(command.jar()).name() + " did not come up");
      }
      return status.getAsInt();
    } finally {
      container.shutDown();
    }
  }
}
