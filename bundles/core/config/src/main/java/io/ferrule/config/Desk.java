package io.ferrule.config;

import io.ferrule.api.admin.Administration;
import io.ferrule.api.admin.Change;
import io.ferrule.api.admin.Change.Mode;
import io.ferrule.api.admin.Export;
import io.ferrule.api.admin.Overview;
import io.ferrule.api.admin.Preview;
import io.ferrule.api.admin.Preview.Difference;
import io.ferrule.api.admin.Revision;
import io.ferrule.api.admin.Scope;
import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Problem.Severity;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes administrators' changes, one at a time. */
final class Desk implements Administration {
  private static final Logger LOG = LoggerFactory.getLogger(Desk.class);
  private static final String ELSEWHERE = "files or Config Admin";

  private final Home home;
  private final Site site;
  private final History history;
  private @Nullable Report remembered;

  Desk(Home home, Site site) {
    this.home = home;
    this.site = site;
    this.history = new History(home.data().resolve("history"));
  }

  @Override
  public Overview overview() {
    try {
      return Overviews.of(site.report(), site);
    } catch (IOException e) {
      return new Overview(List.of(), List.of(), List.of(), List.of(error(Words.cause(e))));
    }
  }

  @Override
  public byte[] table(String name) throws IOException {
    Optional<String> fault = Id.faultOfTable(name);
    if (fault.isPresent()) {
      throw new IOException(fault.get());
    }
    Content content = home.readTable(name);
    if (content.isFaulty()) {
      throw new IOException(home.showTable(name) + " " + content.fault());
    }
    return content.bytes();
  }

  @Override
  public synchronized Preview preview(List<Change> changes) {
    try {
      return review(site.report(), changes).preview();
    } catch (IOException e) {
      return refusal(Words.cause(e));
    }
  }

  @Override
  public synchronized Preview apply(List<Change> changes, String basis, String origin) {
    try {
      Report before = site.report();
      if (!basis.isEmpty() && !basis.equals(before.snapshot().digest())) {
        return refusal("the configuration has changed since the preview; look at it again");
      }
      Review review = review(before, changes);
      if (review.preview().acceptable() && !review.edits().isEmpty()) {
        commit(before, review, origin);
      }
      return review.preview();
    } catch (IOException e) {
      return refusal(Words.cause(e));
    }
  }

  @Override
  public synchronized Export export(Scope scope, boolean withPasswords) throws IOException {
    return Packer.exportOf(home, site.report(), scope, withPasswords);
  }

  @Override
  public List<Revision> history() {
    return history.revisions();
  }

  /** Adds what runs to the history, if it was changed in some other way than through here. */
  synchronized void remember() {
    remember(ELSEWHERE);
  }

  @SuppressWarnings("ReferenceEquality")
  private void remember(String origin) {
    try {
      Report report = site.report();
      if (report != remembered) {
        remembered = report;
        history.record(report, origin, false);
      }
    } catch (IOException e) {
      LOG.debug("there is nothing to remember yet", e);
    }
  }

  private Review review(Report before, List<Change> changes) throws IOException {
    List<KindHandle> kinds = site.kinds();
    Draft draft = new Draft(home, before, kinds);
    for (Change change : changes) {
      if (change instanceof Change.Import upload) {
        new Importer(draft, upload.mode()).take(Parcel.readUpload(upload.bytes()), upload.keys());
      } else if (change instanceof Change.Restore restore) {
        new Importer(draft, Mode.REPLACE_ALL).take(history.read(restore.revision()), Map.of());
      } else {
        draft.take(change);
      }
    }
    try {
      return new Review(home, before, draft, kinds);
    } catch (KindHandle.Gone e) {
      throw new IOException("a bundle is being updated; try again", e);
    }
  }

  private void commit(Report before, Review review, String origin) throws IOException {
    // With its refused files, which the change may be about to replace.
    history.record(before, ELSEWHERE, true);
    try {
      site.commit(before.snapshot(), review.edits());
    } catch (Transaction.Unfinished e) {
      LOG.error("{}: {}", home.etc(), e.getMessage());
      throw e;
    } catch (Etc.Busy e) {
      throw e;
    } catch (IOException e) {
      throw new IOException(
          "nothing was changed, since " + home.etc() + " cannot be saved to: " + Words.cause(e), e);
    }
    for (Difference each : review.preview().differences()) {
      LOG.info(
          "{}: {} by {}", each.subject(), Differences.past(each.action()), Words.printable(origin));
    }
    remember(origin);
  }

  private static Preview refusal(String message) {
    return new Preview(List.of(), List.of(), List.of(error(message)), "");
  }

  private static Problem error(String message) {
    return new Problem(Severity.ERROR, "configuration", 0, message);
  }
}
