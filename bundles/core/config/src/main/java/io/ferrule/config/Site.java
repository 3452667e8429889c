package io.ferrule.config;

import io.ferrule.api.config.Status;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** A home as {@link Desk} needs it, whether its gateway runs or not. */
interface Site {
  Report report() throws IOException;

  /** The kinds that are there now, which may be newer than the report's. */
  List<KindHandle> kinds();

  /** Of an instance that runs, or would. */
  Status status(KindHandle kind, String name);

  /** Makes edits that were worked out from a snapshot; the next report has them. */
  void commit(Snapshot basis, Edits edits) throws IOException;

  static Status down(String cause) {
    return new Status(Status.State.DOWN, cause, Map.of());
  }
}
