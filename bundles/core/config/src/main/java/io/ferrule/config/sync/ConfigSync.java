package io.ferrule.config.sync;

import io.ferrule.config.model.ConfigSource;
import java.io.IOException;
import java.util.List;

/** Makes one set of configurations out of the files and Config Admin. */
public interface ConfigSync {
  List<ConfigSource> sources() throws IOException;
}
