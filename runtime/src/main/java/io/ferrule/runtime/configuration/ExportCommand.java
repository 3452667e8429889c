package io.ferrule.runtime.configuration;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.internal.file.SafeFile;
import io.ferrule.runtime.control.ControlRequest;
import io.ferrule.runtime.host.CommandException;
import io.ferrule.runtime.host.GatewayHome;
import io.ferrule.runtime.host.Terminal;
import io.ferrule.runtime.option.HomeOption;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleException;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Saves an export. The launcher writes the file, because the gateway may lack the rights. */
@Command(
    name = "export",
    description =
        "Saves the configuration and its tables as a ZIP file, whether the gateway runs or not.")
public final class ExportCommand implements Callable<Integer> {
  @Mixin private final HomeOption homeOption = new HomeOption();

  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "Default: a name with today's date.")
  private @Nullable Path file;

  @ArgGroup private @Nullable ExportScope scope;

  @Option(names = "--passwords", description = "Includes passwords, in plain text.")
  private boolean passwords;

  @Option(names = "--force", description = "Replaces FILE if it exists.")
  private boolean force;

  /** The options that limit an export to one port, device or server. */
  static final class ExportScope {
    @Option(names = "--port", paramLabel = "NAME", description = "Only this port and its users.")
    private @Nullable String port;

    @Option(names = "--device", paramLabel = "NAME", description = "Only this device.")
    private @Nullable String device;

    @Option(names = "--server", paramLabel = "NAME", description = "Only this server.")
    private String server = "";

    List<String> arguments() {
      if (port != null) {
        return List.of("PORT", port);
      }
      return device != null ? List.of("DEVICE", device) : List.of("SERVER", server);
    }
  }

  @Override
  public Integer call()
      throws CommandException, IOException, BundleException, InterruptedException {
    List<String> args = new ArrayList<>(scope == null ? List.of("GATEWAY", "") : scope.arguments());
    args.add(String.valueOf(passwords));
    ByteArrayOutputStream answer = new ByteArrayOutputStream();
    GatewayHome home = OfflineGateway.requireConfigured(homeOption.get());
    int status =
        OfflineGateway.callRunningOrOffline(
            home, new ControlRequest("export", args), false, answer);
    if (status == 0) {
      List<String> lines = answer.toString(UTF_8).lines().toList();
      Path target = (file == null ? Path.of(lines.get(0)) : file).toAbsolutePath();
      save(target, Base64.getDecoder().decode(lines.get(1)));
      Terminal.out().println("Wrote " + target);
    }
    return status;
  }

  private void save(Path target, byte[] zip) throws CommandException, IOException {
    if (Files.exists(target) && !Files.isRegularFile(target)) {
      throw new CommandException(target + " is not an ordinary file; name a file such as site.zip");
    }
    if (Files.exists(target) && !force) {
      throw new CommandException(target + " exists; name another file, or add --force");
    }
    if (!Files.isDirectory(target.resolveSibling("."))) {
      throw new CommandException("cannot save " + target + ": there is no such folder");
    }
    SafeFile.replace(target, zip, passwords);
  }
}
