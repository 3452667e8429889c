package io.ferrule.runtime.configuration;

import io.ferrule.runtime.control.ControlRequest;
import io.ferrule.runtime.host.CommandException;
import io.ferrule.runtime.option.HomeOption;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.osgi.framework.BundleException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Imports an export. The launcher reads the file, because the gateway may lack the rights. */
@Command(
    name = "import",
    description = {
      "Takes in an export, all of it or nothing, whether the gateway runs or not.",
      "If a name, port or address collides, or a file has an error, it says so and exits 1."
    })
public final class ImportCommand implements Callable<Integer> {
  private static final int MAX_BYTES = 8 << 20;

  @Mixin private final HomeOption homeOption = new HomeOption();

  @Parameters(paramLabel = "FILE", description = "What `export` saved.")
  private Path file = Path.of("");

  @Option(names = "--overwrite", description = "Overwrites what has the same name.")
  private boolean overwrite;

  @Option(
      names = "--replace-all",
      description = "Also deletes each port, device and server that the export lacks.")
  private boolean replaceAll;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description =
          "Sets a key of the one port, device or server that was exported; name=NEW renames it.")
  private Map<String, String> keys = new LinkedHashMap<>();

  @Option(names = "--dry-run", description = "Shows what would change, and changes nothing.")
  private boolean dryRun;

  @Override
  public Integer call()
      throws CommandException, IOException, BundleException, InterruptedException {
    String mode = overwrite ? "OVERWRITE" : "ADD";
    List<String> args =
        new ArrayList<>(List.of(replaceAll ? "REPLACE_ALL" : mode, String.valueOf(dryRun)));
    args.add(Base64.getEncoder().encodeToString(read()));
    keys.forEach((key, value) -> args.add(key + "=" + value));
    return OfflineGateway.callRunningOrOffline(
        homeOption.get(), new ControlRequest("import", args), !dryRun, System.out);
  }

  private byte[] read() throws CommandException, IOException {
    if (Files.isDirectory(file)) {
      throw new CommandException(file + " is a folder; expected the ZIP file that `export` saved");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new CommandException(
            file + " is larger than the limit of " + (MAX_BYTES >> 20) + " MiB");
      }
      return bytes;
    }
  }
}
