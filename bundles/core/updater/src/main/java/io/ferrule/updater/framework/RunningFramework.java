package io.ferrule.updater.framework;

import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.logging.Logger;
import java.util.spi.ToolProvider;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.wiring.FrameworkWiring;

/** An OSGi framework, as the launcher or the updater's own bundle sees it. */
public record RunningFramework(BundleContext context) {
  private static final Logger LOG = Logger.getLogger(RunningFramework.class.getName());

  public FrameworkWiring wiring() {
    return context.getBundle(Constants.SYSTEM_BUNDLE_ID).adapt(FrameworkWiring.class);
  }

  /** All bundles except the system bundle. */
  public List<Bundle> bundles() {
    return List.of(context.getBundles()).stream().filter(b -> b.getBundleId() != 0).toList();
  }

  public static void start(Bundle bundle) throws BundleException {
    if (!isFragment(bundle)) {
      bundle.start();
    }
  }

  /**
   * The bundle still starts at the next boot, should the power fail now. An exception is only
   * logged, because the bundle has stopped anyway.
   */
  public static void stop(Bundle bundle) {
    try {
      if (!isFragment(bundle)) {
        bundle.stop(Bundle.STOP_TRANSIENT);
      }
    } catch (BundleException e) {
      LOG.warning(bundle.getSymbolicName() + " did not stop cleanly: " + e.getMessage());
    }
  }

  public static boolean isFragment(Bundle bundle) {
    return bundle.getHeaders("").get(Constants.FRAGMENT_HOST) != null;
  }

  /** Whether the bundle is Ferrule's, or is built on it as another maker's driver is. */
  public static boolean belongsToFerrule(Bundle bundle) {
    return String.valueOf(bundle.getSymbolicName()).startsWith("io.ferrule.")
        || imports(bundle, "io.ferrule.");
  }

  /** Whether it imports a package whose name has this text in it. */
  public static boolean imports(Bundle bundle, String text) {
    String imports = bundle.getHeaders("").get(Constants.IMPORT_PACKAGE);
    return imports != null && imports.contains(text);
  }

  /** Runs the command that a bundle offers under this name; empty if none does. */
  public OptionalInt command(String name, List<String> args, PrintWriter out, PrintWriter err) {
    Optional<ServiceReference<ToolProvider>> reference =
        commands().stream().filter(r -> name.equals(r.getProperty("ferrule.command"))).findFirst();
    ToolProvider tool = reference.map(context::getService).orElse(null);
    if (tool == null) {
      return OptionalInt.empty();
    }
    try {
      return OptionalInt.of(tool.run(out, err, args.toArray(String[]::new)));
    } finally {
      out.flush();
      err.flush();
      context.ungetService(reference.get());
    }
  }

  private List<ServiceReference<ToolProvider>> commands() {
    try {
      return List.copyOf(context.getServiceReferences(ToolProvider.class, "(ferrule.command=*)"));
    } catch (InvalidSyntaxException e) {
      throw new AssertionError(e);
    }
  }
}
