package io.ferrule.config.admin;

import io.ferrule.api.admin.Administration;
import io.ferrule.api.admin.Change;
import io.ferrule.api.admin.Change.Mode;
import io.ferrule.api.admin.DeviceTrial;
import io.ferrule.api.admin.Export;
import io.ferrule.api.admin.Overview;
import io.ferrule.api.admin.Preview;
import io.ferrule.api.admin.Preview.Difference;
import io.ferrule.api.admin.Revision;
import io.ferrule.api.admin.Scope;
import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Problem.Severity;
import io.ferrule.config.backup.ConfigHistory;
import io.ferrule.config.backup.ExportZip;
import io.ferrule.config.backup.Exporter;
import io.ferrule.config.backup.Importer;
import io.ferrule.config.change.ConfigDraft;
import io.ferrule.config.change.DraftValidator;
import io.ferrule.config.change.ReportDiff;
import io.ferrule.config.files.EtcFiles;
import io.ferrule.config.files.FileTransaction;
import io.ferrule.config.files.HomeFolders;
import io.ferrule.config.model.ConfigId;
import io.ferrule.config.plan.KindHandle;
import io.ferrule.config.plan.PlanReport;
import io.ferrule.config.support.FileContent;
import io.ferrule.config.support.MessageText;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Implements {@link Administration}: previews, applies and exports the configuration, one change at
 * a time.
 */
public final class AdministrationService implements Administration {
  private static final Logger LOG = LoggerFactory.getLogger(AdministrationService.class);
  private static final String EXTERNAL_ORIGIN = "files or Config Admin";

  private final HomeFolders home;
  private final GatewayAccess gateway;
  private final ConfigHistory history;
  private @Nullable PlanReport lastRecorded;

  public AdministrationService(HomeFolders home, GatewayAccess gateway) {
    this.home = home;
    this.gateway = gateway;
    this.history = new ConfigHistory(home.data().resolve("history"));
  }

  @Override
  public Overview overview() {
    try {
      return OverviewBuilder.of(gateway.report(), gateway);
    } catch (IOException e) {
      return new Overview(List.of(), List.of(), List.of(), List.of(error(MessageText.cause(e))));
    }
  }

  @Override
  public byte[] table(String name) throws IOException {
    Optional<String> fault = ConfigId.faultOfTable(name);
    if (fault.isPresent()) {
      throw new IOException(fault.get());
    }
    FileContent content = home.readTable(name);
    if (content.isFaulty()) {
      throw new IOException(home.showTable(name) + " " + content.fault());
    }
    return content.bytes();
  }

  @Override
  public synchronized Preview preview(List<Change> changes) {
    try {
      return validator(gateway.report(), changes).preview();
    } catch (IOException e) {
      return refusal(MessageText.cause(e));
    }
  }

  @Override
  public synchronized Preview apply(List<Change> changes, String basis, String origin) {
    try {
      PlanReport before = gateway.report();
      if (!basis.isEmpty() && !basis.equals(before.snapshot().digest())) {
        return refusal("the configuration has changed since the preview; preview it again");
      }
      DraftValidator validator = validator(before, changes);
      if (validator.preview().acceptable() && !validator.edits().isEmpty()) {
        commit(before, validator, origin);
      }
      return validator.preview();
    } catch (IOException e) {
      return refusal(MessageText.cause(e));
    }
  }

  @Override
  public synchronized Export export(Scope scope, boolean withPasswords) throws IOException {
    return Exporter.exportOf(home, gateway.report(), scope, withPasswords);
  }

  @Override
  public DeviceTrial openTrial() throws IOException {
    return gateway.openTrial();
  }

  @Override
  public List<Revision> history() {
    return history.revisions();
  }

  /**
   * Adds the running configuration to the history, if it was changed in the files or in Config
   * Admin.
   */
  public synchronized void recordHistory() {
    recordHistory(EXTERNAL_ORIGIN);
  }

  /** Adds a configuration that ran until the gateway stopped, unless it is the newest revision. */
  public synchronized void recordAtStop(PlanReport last) {
    history.record(last, EXTERNAL_ORIGIN, false);
  }

  @SuppressWarnings("ReferenceEquality")
  private void recordHistory(String origin) {
    try {
      PlanReport report = gateway.report();
      if (report != lastRecorded) {
        lastRecorded = report;
        history.record(report, origin, false);
      }
    } catch (IOException e) {
      LOG.debug("there is no configuration to add to the history yet", e);
    }
  }

  private DraftValidator validator(PlanReport before, List<Change> changes) throws IOException {
    List<KindHandle> kinds = gateway.kinds();
    ConfigDraft draft = new ConfigDraft(home, before, kinds);
    for (Change change : changes) {
      if (change instanceof Change.Import upload) {
        new Importer(draft, upload.mode())
            .importZip(ExportZip.readUpload(upload.bytes()), upload.keys());
      } else if (change instanceof Change.Restore restore) {
        new Importer(draft, Mode.REPLACE_ALL).importZip(history.read(restore.revision()), Map.of());
      } else {
        draft.apply(change);
      }
    }
    try {
      return new DraftValidator(home, before, draft, kinds);
    } catch (KindHandle.GoneException e) {
      throw new IOException("a bundle is being updated; try again", e);
    }
  }

  private void commit(PlanReport before, DraftValidator validator, String origin)
      throws IOException {
    // Record the refused files too, because this change may replace them.
    history.record(before, EXTERNAL_ORIGIN, true);
    try {
      gateway.commit(before.snapshot(), validator.edits());
    } catch (FileTransaction.UnfinishedException e) {
      LOG.error("{}: {}", home.etc(), e.getMessage());
      throw e;
    } catch (EtcFiles.ConcurrentChangeException e) {
      throw e;
    } catch (IOException e) {
      throw new IOException(
          "nothing was changed, since "
              + home.etc()
              + " cannot be saved to: "
              + MessageText.cause(e),
          e);
    }
    for (Difference each : validator.preview().differences()) {
      LOG.info(
          "{}: {} by {}",
          each.subject(),
          ReportDiff.pastTense(each.action()),
          MessageText.printable(origin));
    }
    recordHistory(origin);
  }

  private static Preview refusal(String message) {
    return new Preview(List.of(), List.of(), List.of(error(message)), "");
  }

  private static Problem error(String message) {
    return new Problem(Severity.ERROR, "configuration", 0, message);
  }
}
