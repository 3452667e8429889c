package io.ferrule.config.sync;

import io.ferrule.config.model.ConfigSource;
import java.io.IOException;
import java.util.List;

/** Merges the .cfg files and Config Admin into one set of configurations. */
public interface ConfigSync {
  List<ConfigSource> sources() throws IOException;
}
