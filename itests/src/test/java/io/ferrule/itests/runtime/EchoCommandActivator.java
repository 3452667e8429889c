package io.ferrule.itests.runtime;

import java.io.PrintWriter;
import java.util.Map;
import java.util.spi.ToolProvider;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;

/** A bundle for tests. Its command {@code echo} prints its arguments and exits 3. */
public final class EchoCommandActivator implements BundleActivator, ToolProvider {

  @Override
  public void start(BundleContext context) {
    context.registerService(
        ToolProvider.class, this, FrameworkUtil.asDictionary(Map.of("ferrule.command", name())));
  }

  @Override
  public void stop(BundleContext context) {}

  @Override
  public String name() {
    return "echo";
  }

  @Override
  public int run(PrintWriter out, PrintWriter err, String... args) {
    out.println(String.join("|", args));
    return 3;
  }
}
