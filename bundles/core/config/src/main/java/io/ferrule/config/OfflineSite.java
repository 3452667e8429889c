package io.ferrule.config;

import io.ferrule.api.config.Status;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;

/** The home of a gateway that is stopped, as its next start would find it. */
final class OfflineSite implements Site {
  private final Home home;
  private final Supplier<List<KindHandle>> kinds;
  private final Etc etc;

  OfflineSite(Home home, Supplier<List<KindHandle>> kinds) {
    this.home = home;
    this.kinds = kinds;
    this.etc = new Etc(home);
  }

  @Override
  public Report report() throws IOException {
    Transaction transaction = new Transaction(home);
    if (transaction.isUnfinished()) {
      transaction.recover();
    }
    Snapshot snapshot = etc.read();
    for (Folder folder : List.of(etc.cfgs(), etc.tables())) {
      if (!folder.fault().isEmpty()) {
        throw new IOException(snapshot.notices().get(0).toString());
      }
    }
    return new Planner(home, new Store(home.lastGood()).all()).planAndReport(snapshot, kinds());
  }

  @Override
  public List<KindHandle> kinds() {
    return kinds.get();
  }

  @Override
  public Status status(KindHandle kind, String name) {
    return Site.down("the gateway is not running");
  }

  @Override
  public void commit(Snapshot basis, Edits edits) throws IOException {
    etc.commit(edits);
  }
}
