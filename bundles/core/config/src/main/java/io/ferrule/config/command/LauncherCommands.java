package io.ferrule.config.command;

import io.ferrule.api.admin.Administration;
import io.ferrule.config.support.MessageText;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;

/**
 * Registers commands for the launcher. They are {@link ToolProvider} services, because the launcher
 * shares only JDK classes with the bundles.
 */
public final class LauncherCommands {
  private LauncherCommands() {}

  /**
   * Whether the framework was started only for one command, and must not run any port, device or
   * server.
   */
  public static boolean isOffline(BundleContext context) {
    return "check".equals(context.getProperty("ferrule.mode"));
  }

  public static List<ToolProvider> forBackup(Administration administration) {
    BackupCommands commands = new BackupCommands(administration);
    return List.of(
        new NamedCommand("export", commands::export),
        new NamedCommand("import", commands::importZip),
        new NamedCommand("history", commands::history),
        new NamedCommand("restore", commands::restore));
  }

  private interface CommandBody {
    int run(PrintWriter out, PrintWriter err, List<String> args) throws IOException;
  }

  private record NamedCommand(String name, CommandBody body) implements ToolProvider {
    @Override
    public int run(PrintWriter out, PrintWriter err, String... args) {
      try {
        return body.run(out, err, List.of(args));
      } catch (IOException e) {
        err.println("ferrule: " + MessageText.cause(e));
        return 1;
      } finally {
        out.flush();
        err.flush();
      }
    }
  }

  public static ServiceRegistration<ToolProvider> register(
      BundleContext context, ToolProvider command) {
    return context.registerService(
        ToolProvider.class,
        command,
        FrameworkUtil.asDictionary(Map.of("ferrule.command", command.name())));
  }
}
