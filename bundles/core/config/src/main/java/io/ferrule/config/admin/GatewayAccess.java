package io.ferrule.config.admin;

import io.ferrule.api.admin.DeviceTrial;
import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Status;
import io.ferrule.config.files.FileEdits;
import io.ferrule.config.model.ConfigSnapshot;
import io.ferrule.config.plan.KindHandle;
import io.ferrule.config.plan.PlanReport;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/**
 * How {@link AdministrationService} reads and changes a gateway's configuration, whether the
 * gateway is running or not.
 */
public interface GatewayAccess {
  PlanReport report() throws IOException;

  /** The kinds that are there now, which may be newer than the report's. */
  List<KindHandle> kinds();

  /** The status of an instance whose configuration is accepted. */
  Status status(KindHandle kind, String name);

  /** Why a bundle is down after an update, and updates that will not last. */
  default List<Problem> bundleProblems() {
    return List.of();
  }

  /** Writes edits that were computed from a snapshot. The next report includes them. */
  void commit(ConfigSnapshot basis, FileEdits edits) throws IOException;

  default DeviceTrial openTrial() throws IOException {
    throw new IOException("the gateway is not running");
  }

  static Status down(String cause) {
    return new Status(Status.State.DOWN, cause, Map.of());
  }
}
