package io.ferrule.updater.swap;

import io.ferrule.updater.framework.BundleFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.osgi.framework.Bundle;
import org.osgi.framework.Version;

/** What differs between the launcher, Karaf and a stock Felix: how an update is made to last. */
public interface UpdateStore {

  /** The folder for the jars that bundles had before their last update. */
  Path previousJars();

  /** Whether the updater may list, replace and start this bundle. */
  boolean manages(Bundle bundle);

  /** How a user adds a new bundle here, as the end of "to add a bundle, ...". */
  String howToAdd();

  /** Saves an update that the updater has made and checked. */
  void keep(Bundle bundle, BundleFile jar) throws IOException;

  /** Takes note of an update that was made with another tool, and has passed the checks. */
  void keepExternal(BundleFile jar, Version replaced) throws IOException;

  /** What becomes of a change with another tool that fails the checks: "the change ...". */
  String fateOfUnchecked();

  /** A user has uninstalled the bundle. */
  void forget(String name) throws IOException;

  /** Whether the calling thread is the host's own installer at work, and not a user's command. */
  default boolean isHostAtWork() {
    return false;
  }

  /** The jars given to {@link #keepExternal} that the host has replaced. The caller moves them. */
  default List<BundleFile> undone(List<Bundle> bundles) throws IOException {
    return List.of();
  }
}
