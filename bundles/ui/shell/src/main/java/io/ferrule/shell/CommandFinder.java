package io.ferrule.shell;

import java.io.PrintWriter;
import java.io.Writer;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.spi.ToolProvider;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;

/**
 * Finds a command's service. A host's shell takes commands before Ferrule has read its
 * configuration, so the first ones wait for that.
 */
final class CommandFinder {
  private static final Duration START_WAIT = Duration.ofSeconds(30);

  private final BundleContext context;
  private volatile boolean started;

  CommandFinder(BundleContext context) {
    this.context = context;
    // The launcher holds commands back itself.
    started = context.getProperty("ferrule.launched") != null;
  }

  Optional<ServiceReference<ToolProvider>> find(String name) throws InvalidSyntaxException {
    long deadline = System.nanoTime() + START_WAIT.toNanos();
    while (!started && (!isConfigured() || lookUp(name).isEmpty())) {
      if (Thread.currentThread().isInterrupted()) {
        return Optional.empty();
      }
      started = System.nanoTime() - deadline > 0;
      LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
    }
    started = true;
    return lookUp(name);
  }

  private boolean isConfigured() throws InvalidSyntaxException {
    ServiceReference<ToolProvider> reference = lookUp("settled").orElse(null);
    ToolProvider settled = reference == null ? null : context.getService(reference);
    if (settled == null) {
      return false;
    }
    try {
      PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
      // No driver is in bundle 0, so this waits only for the configuration to be checked.
      return settled.run(nowhere, nowhere, "0") == 0;
    } finally {
      context.ungetService(reference);
    }
  }

  private Optional<ServiceReference<ToolProvider>> lookUp(String name)
      throws InvalidSyntaxException {
    String filter = "(" + AbstractShellCommand.PROPERTY + "=" + name + ")";
    return context.getServiceReferences(ToolProvider.class, filter).stream().findAny();
  }
}
