package io.ferrule.runtime.framework;

import io.ferrule.runtime.host.CommandException;
import io.ferrule.updater.framework.BundleFile;
import io.ferrule.updater.framework.RunningFramework;
import io.ferrule.updater.framework.StartGroup;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.felix.framework.Felix;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;
import org.osgi.framework.launch.Framework;

/** A Felix framework. It boots from a {@link BundleStore} with an empty cache each time. */
public final class FelixContainer {
  private static final long STOP_MILLIS = 10_000;

  private final Framework framework;
  private final RunningFramework running;

  public FelixContainer(Map<String, String> properties) throws BundleException {
    framework = new Felix(properties);
    framework.start();
    running = new RunningFramework(framework.getBundleContext());
  }

  public RunningFramework running() {
    return running;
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
          running.context().installBundle("reference:" + file.path().toFile().toURI());
        }
      } catch (BundleException | IOException e) {
        warnings.accept(file.path() + " is left out: " + CommandException.explain(e));
      }
    }
    running.wiring().resolveBundles(null);
    for (Bundle bundle : updated) {
      if (bundle.getState() == Bundle.INSTALLED) {
        store.original(bundle.getSymbolicName()).ifPresent(f -> revert(bundle, f, warnings));
      }
    }
    for (Bundle bundle : StartGroup.inStartOrder(running.bundles())) {
      try {
        RunningFramework.start(bundle);
      } catch (BundleException e) {
        warnings.accept(bundle.getSymbolicName() + " did not start: " + e.getMessage());
      }
    }
  }

  /** A later update replaces the kept file, which Windows refuses while the file is open. */
  private Bundle installCopy(BundleFile file) throws BundleException, IOException {
    try (InputStream in = Files.newInputStream(file.path())) {
      return running.context().installBundle(file.path().toUri().toString(), in);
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

  /** Runs the command that a bundle offers under this name; empty if none does. */
  public OptionalInt command(String name, List<String> args, PrintWriter out, PrintWriter err) {
    return running.command(name, args, out, err);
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
      StartGroup.inStopOrder(running.bundles()).forEach(RunningFramework::stop);
      framework.stop();
    }
    framework.waitForStop(STOP_MILLIS);
  }
}
