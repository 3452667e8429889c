package io.ferrule.updater.host;

import io.ferrule.updater.framework.BundleFile;
import io.ferrule.updater.framework.RunningFramework;
import io.ferrule.updater.swap.UpdateStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Version;
import org.osgi.framework.wiring.BundleWire;
import org.osgi.framework.wiring.BundleWiring;

/** Someone else's Felix. Its own cache keeps each update, so there is nothing more to save. */
class FelixUpdateStore implements UpdateStore {
  private final Bundle updater;
  private final Path updates;

  FelixUpdateStore(BundleContext context, Path updates) {
    this.updater = context.getBundle();
    this.updates = updates;
  }

  @Override
  public Path previousJars() {
    return updates.resolve("previous");
  }

  /** Ferrule's bundles, and the libraries that only they use. The rest is the host's. */
  @Override
  public boolean manages(Bundle bundle) {
    if (RunningFramework.belongsToFerrule(bundle)) {
      return !bundle.equals(updater);
    }
    BundleWiring wiring = bundle.adapt(BundleWiring.class);
    List<BundleWire> wires = wiring == null ? null : wiring.getProvidedWires(null);
    return wires != null
        && !wires.isEmpty()
        && wires.stream()
            .map(wire -> wire.getRequirer().getBundle())
            .allMatch(user -> RunningFramework.belongsToFerrule(user) && !user.equals(updater))
        && bundle.getRegisteredServices() == null;
  }

  @Override
  public String howToAdd() {
    return "install it with the host's own tools";
  }

  @Override
  public void keep(Bundle bundle, BundleFile jar) throws IOException {}

  @Override
  public void keepExternal(BundleFile jar, Version replaced) throws IOException {}

  @Override
  public String fateOfUnchecked() {
    return "has not passed the checks";
  }

  @Override
  public void forget(String name) throws IOException {}
}
