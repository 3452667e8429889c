package io.ferrule.shell;

import io.ferrule.internal.update.BundleUpdates;
import io.ferrule.internal.update.BundleUpdates.UpdateOutcome;
import io.ferrule.internal.update.UpdateClient;
import io.ferrule.internal.user.CurrentUser;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.spi.ToolProvider;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/** Lists the bundles, updates one from a jar on the gateway's disk, or goes back. */
@Component(service = ToolProvider.class, property = AbstractShellCommand.PROPERTY + "=update")
public final class UpdateCommandComponent extends AbstractShellCommand {
  private final BundleContext context;

  @Activate
  public UpdateCommandComponent(BundleContext context) {
    super("update", "[FILE.jar | --back BUNDLE]");
    this.context = context;
  }

  @Override
  void execute(List<String> args, PrintWriter out) throws ShellCommandException {
    boolean back = args.remove("--back");
    require(back ? args.size() == 1 : args.size() <= 1);
    BundleUpdates updates =
        UpdateClient.find(context)
            .orElseThrow(
                () -> new ShellCommandException("the bundle io.ferrule.updater is not running"));
    if (args.isEmpty()) {
      list(updates, out);
      return;
    }
    String subject = args.get(0);
    String origin = CurrentUser.shellOrigin();
    try {
      UpdateOutcome outcome =
          back
              ? updates.goBack(subject, "", origin)
              : updates.update(subject, read(subject), origin);
      if (!outcome.updated()) {
        throw new ShellCommandException(1, outcome.message().lines().toList());
      }
      out.println(outcome.message());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ShellCommandException(
          "interrupted; the update goes on, and the log has its outcome");
    }
  }

  private static void list(BundleUpdates updates, PrintWriter out) {
    TerminalOutput.table(
        List.of("BUNDLE", "VERSION", "STATE", "PREVIOUS"),
        updates.bundles().stream()
            .map(it -> List.of(it.name(), it.version(), it.state(), it.previous()))
            .toList(),
        out);
    updates.problems().forEach(problem -> out.println(problem.message()));
  }

  /** Takes {@code file:/PATH} too, as Karaf's own commands do. */
  private static byte[] read(String name) throws ShellCommandException {
    try {
      Path jar = name.startsWith("file:") ? Path.of(URI.create(name)) : Path.of(name);
      if (!Files.isRegularFile(jar) || !Files.isReadable(jar)) {
        throw new ShellCommandException(
            jar.toAbsolutePath() + ": no such file on the gateway, or it may not be read");
      }
      try (InputStream in = Files.newInputStream(jar)) {
        return in.readNBytes(BundleUpdates.MAX_BYTES + 1);
      }
    } catch (IOException | IllegalArgumentException e) {
      throw new ShellCommandException(name + ": it cannot be read: " + e.getMessage());
    }
  }
}
