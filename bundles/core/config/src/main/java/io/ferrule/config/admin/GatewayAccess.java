package io.ferrule.config.admin;

import io.ferrule.api.config.Status;
import io.ferrule.config.files.FileEdits;
import io.ferrule.config.model.ConfigSnapshot;
import io.ferrule.config.plan.KindHandle;
import io.ferrule.config.plan.PlanReport;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** A home as {@link AdministrationService} needs it, whether its gateway runs or not. */
public interface GatewayAccess {
  PlanReport report() throws IOException;

  /** The kinds that are there now, which may be newer than the report's. */
  List<KindHandle> kinds();

  /** Of an instance that runs, or would. */
  Status status(KindHandle kind, String name);

  /** Makes edits that were worked out from a snapshot; the next report has them. */
  void commit(ConfigSnapshot basis, FileEdits edits) throws IOException;

  static Status down(String cause) {
    return new Status(Status.State.DOWN, cause, Map.of());
  }
}
