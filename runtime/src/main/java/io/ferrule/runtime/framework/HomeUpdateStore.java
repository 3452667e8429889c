package io.ferrule.runtime.framework;

import io.ferrule.runtime.host.GatewayHome;
import io.ferrule.updater.framework.BundleFile;
import io.ferrule.updater.swap.UpdateStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.logging.Logger;
import org.osgi.framework.Bundle;
import org.osgi.framework.Version;

/** Saves updates in the {@link BundleStore}, from which the next boot takes them. */
public record HomeUpdateStore(GatewayHome home, BundleStore store) implements UpdateStore {
  private static final Logger LOG = Logger.getLogger(HomeUpdateStore.class.getName());

  @Override
  public Path previousJars() {
    return home.updates().resolve("previous");
  }

  @Override
  public boolean manages(Bundle bundle) {
    return true;
  }

  @Override
  public String howToAdd() {
    return "put it in the home's bundles/ folder and restart";
  }

  @Override
  public void keep(Bundle bundle, BundleFile jar) throws IOException {
    store.keep(jar);
  }

  @Override
  public void keepExternal(BundleFile jar, Version replaced) throws IOException {
    store.keep(jar);
    LOG.info("Kept update: " + jar);
  }

  @Override
  public String fateOfUnchecked() {
    return "will be lost at the next restart";
  }

  @Override
  public void forget(String name) throws IOException {
    store.forget(name);
  }
}
