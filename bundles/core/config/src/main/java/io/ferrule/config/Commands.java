package io.ferrule.config;

import io.ferrule.api.admin.Administration;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;

/** Offers commands to the launcher, which shares no class with the bundles but the JDK's. */
final class Commands {
  private Commands() {}

  /** Whether the framework was started for one command, and must run nothing. */
  static boolean isOffline(BundleContext context) {
    return "check".equals(context.getProperty("ferrule.mode"));
  }

  static List<ToolProvider> forBackup(Administration desk) {
    BackupCommands commands = new BackupCommands(desk);
    return List.of(
        new Named("export", commands::export),
        new Named("import", commands::takeIn),
        new Named("history", commands::history),
        new Named("restore", commands::restore));
  }

  private interface Body {
    int run(PrintWriter out, PrintWriter err, List<String> args) throws IOException;
  }

  private record Named(String name, Body body) implements ToolProvider {
    @Override
    public int run(PrintWriter out, PrintWriter err, String... args) {
      try {
        return body.run(out, err, List.of(args));
      } catch (IOException e) {
        err.println("ferrule: " + Words.cause(e));
        return 1;
      } finally {
        out.flush();
        err.flush();
      }
    }
  }

  static ServiceRegistration<ToolProvider> offer(BundleContext context, ToolProvider command) {
    return context.registerService(
        ToolProvider.class,
        command,
        FrameworkUtil.asDictionary(Map.of("ferrule.command", command.name())));
  }
}
