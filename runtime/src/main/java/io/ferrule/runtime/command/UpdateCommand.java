package io.ferrule.runtime.command;

import io.ferrule.runtime.control.ControlClient;
import io.ferrule.runtime.control.ControlRequest;
import io.ferrule.runtime.control.ControlServer;
import io.ferrule.runtime.host.CommandException;
import io.ferrule.runtime.host.GatewayHome;
import io.ferrule.runtime.option.HomeOption;
import io.ferrule.updater.framework.BundleFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Updates a bundle. It sends the jar's bytes, because the service cannot see the user's files. */
@Command(
    name = "update",
    description = {
      "Swaps one bundle in the running gateway.",
      "If the new one does not come up, puts the old one back and exits 1."
    })
final class UpdateCommand implements Callable<Integer> {
  @Mixin private final HomeOption homeOption = new HomeOption();

  @Parameters(paramLabel = "FILE.jar", description = "Another build of an installed bundle.")
  private Path jar = Path.of("");

  @Option(
      names = "--back",
      description =
          "Takes a bundle's name, such as io.ferrule.cm4, in place of the jar, and goes back to its previous version.")
  private boolean back;

  @Override
  public Integer call() throws CommandException, IOException {
    GatewayHome home = homeOption.get();
    if (back) {
      return ControlClient.call(
          home, new ControlRequest(ControlServer.GO_BACK, List.of(jar.toString())));
    }
    if (Files.isDirectory(jar)) {
      throw new CommandException(jar + " is a folder; name the bundle's .jar file");
    }
    byte[] content;
    try (InputStream in = Files.newInputStream(jar)) {
      content = in.readNBytes(BundleFile.MAX_BYTES + 1);
    }
    try {
      BundleFile.checkSize(content.length);
    } catch (IOException e) {
      throw new CommandException(jar + ": " + e.getMessage() + "; nothing was changed");
    }
    return ControlClient.call(home, new ControlRequest("update", List.of(jar.toString())), content);
  }
}
