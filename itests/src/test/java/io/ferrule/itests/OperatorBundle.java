package io.ferrule.itests;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.logging.Logger;
import java.util.spi.ToolProvider;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.FrameworkUtil;

/**
 * A bundle for tests, whose command {@code insider} does what an operator could do in a framework's
 * shell.
 */
public final class OperatorBundle implements BundleActivator, ToolProvider {
  private @Nullable BundleContext context;

  /** Puts it among the home's own bundles, for the next start. */
  public static void addTo(Gateway gateway) {
    BundleBuilder.named("test.insider", gateway.home())
        .header("Bundle-Activator", OperatorBundle.class.getName())
        .header("Import-Package", "org.osgi.framework")
        .with(OperatorBundle.class)
        .saveAs(gateway.home().resolve("bundles/insider.jar"));
  }

  @Override
  public void start(BundleContext given) {
    context = given;
    given.registerService(
        ToolProvider.class, this, FrameworkUtil.asDictionary(Map.of("ferrule.command", name())));
  }

  @Override
  public void stop(BundleContext given) {
    context = null;
  }

  @Override
  public String name() {
    return "insider";
  }

  @Override
  public int run(PrintWriter out, PrintWriter err, String... args) {
    try {
      switch (args[0]) {
        case "log" -> log(Integer.parseInt(args[1]), args[2]);
        case "stop" -> stopBundle(args[1]);
        case "shuffle" -> shuffle(Long.parseLong(args[1]), out);
        default -> {
          err.println("unknown: " + String.join("|", args));
          return 7;
        }
      }
      return 0;
    } catch (BundleException e) {
      err.println(e);
      return 1;
    }
  }

  private static void log(int times, String text) {
    for (int i = 0; i < times; i++) {
      Logger.getLogger("test").info(text);
    }
  }

  private void stopBundle(String name) throws BundleException {
    for (Bundle bundle : context.getBundles()) {
      if (name.equals(bundle.getSymbolicName())) {
        bundle.stop();
      }
    }
  }

  /** Stops every bundle but the log's, then starts them, each time in a random order. */
  private void shuffle(long seed, PrintWriter out) throws BundleException {
    List<Bundle> bundles = new ArrayList<>(List.of(context.getBundles()));
    bundles.removeIf(
        b ->
            b.getBundleId() == 0
                || b.equals(context.getBundle())
                || b.getState() != Bundle.ACTIVE
                || b.getSymbolicName().contains("pax.logging"));
    Random random = new Random(seed);
    Collections.shuffle(bundles, random);
    for (Bundle bundle : bundles) {
      out.println("stop " + bundle.getSymbolicName());
      bundle.stop();
    }
    Collections.shuffle(bundles, random);
    for (Bundle bundle : bundles) {
      out.println("start " + bundle.getSymbolicName());
      bundle.start();
    }
  }
}
