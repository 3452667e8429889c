package io.ferrule.config.admin;

import io.ferrule.api.config.Status;
import io.ferrule.config.files.EtcFiles;
import io.ferrule.config.files.FileEdits;
import io.ferrule.config.files.FileTransaction;
import io.ferrule.config.files.FolderScanner;
import io.ferrule.config.files.HomeFolders;
import io.ferrule.config.model.ConfigSnapshot;
import io.ferrule.config.plan.ConfigPlanner;
import io.ferrule.config.plan.KindHandle;
import io.ferrule.config.plan.PlanReport;
import io.ferrule.config.run.LastGoodStore;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;

/** Access to the configuration of a stopped gateway, as its next start would find it. */
public final class OfflineGatewayAccess implements GatewayAccess {
  private final HomeFolders home;
  private final Supplier<List<KindHandle>> kinds;
  private final EtcFiles etc;

  public OfflineGatewayAccess(HomeFolders home, Supplier<List<KindHandle>> kinds) {
    this.home = home;
    this.kinds = kinds;
    this.etc = new EtcFiles(home);
  }

  @Override
  public PlanReport report() throws IOException {
    FileTransaction transaction = new FileTransaction(home);
    if (transaction.isUnfinished()) {
      transaction.recover();
    }
    ConfigSnapshot snapshot = etc.read();
    for (FolderScanner folder : List.of(etc.cfgs(), etc.tables())) {
      if (!folder.fault().isEmpty()) {
        throw new IOException(snapshot.notices().get(0).toString());
      }
    }
    return new ConfigPlanner(home, new LastGoodStore(home.lastGood()).all())
        .planAndReport(snapshot, kinds());
  }

  @Override
  public List<KindHandle> kinds() {
    return kinds.get();
  }

  @Override
  public Status status(KindHandle kind, String name) {
    return GatewayAccess.down("the gateway is not running");
  }

  @Override
  public void commit(ConfigSnapshot basis, FileEdits edits) throws IOException {
    etc.commit(edits);
  }
}
