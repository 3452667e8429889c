package io.ferrule.config;

import java.io.IOException;
import java.util.List;

/** Makes one set of configurations out of the files and Config Admin. */
interface Sync {
  List<Source> sources() throws IOException;
}
