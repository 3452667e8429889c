package io.ferrule.runtime.framework;

import io.ferrule.runtime.host.CommandException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.logging.Logger;
import java.util.spi.ToolProvider;
import org.apache.felix.framework.Felix;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.wiring.FrameworkWiring;

/** A Felix framework. It boots from a {@link BundleStore} with an empty cache each time. */
public final class FelixContainer {
  private static final Logger LOG = Logger.getLogger(FelixContainer.class.getName());
  private static final long STOP_MILLIS = 10_000;

  private final Framework framework;
  private final BundleContext context;

  public FelixContainer(Map<String, String> properties) throws BundleException {
    framework = new Felix(properties);
    framework.start();
    context = framework.getBundleContext();
  }

  public BundleContext context() {
    return context;
  }

  public FrameworkWiring wiring() {
    return framework.adapt(FrameworkWiring.class);
  }

  /** All bundles except the system bundle. */
  public List<Bundle> bundles() {
    return List.of(context.getBundles()).stream().filter(b -> b.getBundleId() != 0).toList();
  }

  /** Installs and starts all but the web server and what runs in it. */
  public void boot(BundleStore store, Consumer<String> warnings) {
    boot(store, name -> !StartGroup.isWeb(name), warnings);
  }

  /** Installs and starts the web bundles. They come last, so that polling need not wait. */
  public void bootWeb(BundleStore store, Consumer<String> warnings) {
    boot(store, StartGroup::isWeb, warnings);
  }

  /** A bundle that fails is reported, and the others still start. */
  private void boot(BundleStore store, Predicate<String> wanted, Consumer<String> warnings) {
    List<Bundle> updated = new ArrayList<>();
    for (BundleFile file : store.bundles().stream().filter(f -> wanted.test(f.name())).toList()) {
      try {
        if (store.isUpdate(file)) {
          updated.add(installCopy(file));
        } else {
          context.installBundle("reference:" + file.path().toFile().toURI());
        }
      } catch (BundleException | IOException e) {
        warnings.accept(file.path() + " is left out: " + CommandException.explain(e));
      }
    }
    wiring().resolveBundles(null);
    for (Bundle bundle : updated) {
      if (bundle.getState() == Bundle.INSTALLED) {
        store.original(bundle.getSymbolicName()).ifPresent(f -> revert(bundle, f, warnings));
      }
    }
    for (Bundle bundle : StartGroup.inStartOrder(bundles())) {
      try {
        start(bundle);
      } catch (BundleException e) {
        warnings.accept(bundle.getSymbolicName() + " did not start: " + e.getMessage());
      }
    }
  }

  /** A later update replaces the kept file, which Windows refuses while the file is open. */
  private Bundle installCopy(BundleFile file) throws BundleException, IOException {
    try (InputStream in = Files.newInputStream(file.path())) {
      return context.installBundle(file.path().toUri().toString(), in);
    }
  }

  private static void revert(Bundle bundle, BundleFile original, Consumer<String> warnings) {
    warnings.accept(
        "The update %s %s does not fit this installation; using %s"
            .formatted(original.name(), bundle.getVersion(), original.version()));
    try (InputStream in = Files.newInputStream(original.path())) {
      bundle.update(in);
    } catch (BundleException | IOException e) {
      warnings.accept(original.path() + " is left out: " + CommandException.explain(e));
    }
  }

  public static void start(Bundle bundle) throws BundleException {
    if (!isFragment(bundle)) {
      bundle.start();
    }
  }

  /** An exception is only logged, because the bundle has stopped anyway. */
  public static void stop(Bundle bundle) {
    try {
      if (!isFragment(bundle)) {
        bundle.stop();
      }
    } catch (BundleException e) {
      LOG.warning(bundle.getSymbolicName() + " did not stop cleanly: " + e.getMessage());
    }
  }

  private static boolean isFragment(Bundle bundle) {
    return bundle.getHeaders("").get(Constants.FRAGMENT_HOST) != null;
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

  /** Blocks until the framework has stopped, whoever stopped it. */
  public void awaitStop() throws InterruptedException {
    framework.waitForStop(0);
  }

  public void shutDown() throws BundleException, InterruptedException {
    if (framework.getState() == Bundle.ACTIVE) {
      // The framework is still ACTIVE here. This property tells bundles that the gateway is
      // shutting down, and that this is not an update.
      System.setProperty("ferrule.stopping", "true");
      StartGroup.inStopOrder(bundles()).forEach(FelixContainer::stop);
      framework.stop();
    }
    framework.waitForStop(STOP_MILLIS);
  }
}
