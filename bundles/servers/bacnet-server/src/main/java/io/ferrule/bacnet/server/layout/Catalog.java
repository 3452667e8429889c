package io.ferrule.bacnet.server.layout;

import io.ferrule.api.config.Memory;
import io.ferrule.api.point.Points;
import io.ferrule.bacnet.server.store.StoredFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes layouts, and keeps their numbers on disk. A number is served only once it has been saved,
 * since otherwise a restart could give it to another point.
 */
public final class Catalog {
  private static final Logger LOG = LoggerFactory.getLogger(Catalog.class);
  private static final int MOST_LOGGED = 20;

  private final String server;
  private final Selection selection;
  private final Points points;
  private final StoredFile file;
  private final Set<String> lastServed = new HashSet<>();
  private final Set<String> seeds;
  private Revisions revisions;
  private String onDisk;
  private String stored;
  private volatile String unsaved = "";
  private volatile String leftOut = "";
  private volatile String collision = "";

  /** Fails if the file is there and cannot be read; it is then left as it is. */
  public Catalog(String server, Selection selection, Points points, Path folder)
      throws IOException {
    this.server = server;
    this.selection = selection;
    this.points = points;
    file = new StoredFile(folder, server, Ledger.SORT);
    try {
      onDisk = file.load();
      Ledger ledger = Ledger.parse(file, onDisk, true).seededWith(file, selection.seed);
      stored = ledger.format(file);
      revisions = ledger.revisions();
      lastServed.addAll(ledger.served());
      seeds = ledger.seeds();
    } catch (IOException e) {
      throw new IOException(
          "cannot read the instance numbers in "
              + file.path()
              + " ("
              + cause(e)
              + "); put back a copy, or delete it to have all objects numbered anew",
          e);
    }
  }

  /** The field devices that the layout before this server's start had. */
  public Set<String> lastServed() {
    return Collections.unmodifiableSet(lastServed);
  }

  public Layout survey() {
    Numbers numbers = numbers(false);
    Revisions next = revisions.copy();
    Survey survey = new Survey(selection, points, numbers);
    Layout layout = survey.layout(next);
    Set<String> served = new TreeSet<>(points.devices());
    served.removeIf(device -> !survey.devices().contains(device));
    String text = new Ledger(seeds, served, next, numbers).format(file);
    try {
      if (!text.equals(onDisk)) {
        file.save(text);
      }
    } catch (IOException e) {
      unsaved =
          warn(
              unsaved,
              "cannot save "
                  + file.path()
                  + " ("
                  + cause(e)
                  + "), so new points get no objects; free some space there");
      return new Survey(selection, points, numbers(true)).layout(revisions);
    }
    stored = text;
    onDisk = text;
    revisions = next;
    unsaved = "";
    report(survey);
    return layout;
  }

  /** The numbers so far, for an export; empty if none has been given. */
  public Optional<Memory> memory() throws IOException {
    Ledger ledger = Ledger.parse(file, stored, true);
    String text =
        new Ledger(Set.of(), ledger.served(), ledger.revisions(), ledger.numbers()).format(file);
    return text.equals(file.format(out -> {}))
        ? Optional.empty()
        : Optional.of(new Memory(Seed.KEY, text));
  }

  /** False while a save has failed and should be tried again. */
  public boolean saved() {
    return unsaved.isEmpty();
  }

  /** What wants attention; called on any thread. */
  public List<String> warnings() {
    return Stream.of(unsaved, leftOut, collision).filter(text -> !text.isEmpty()).toList();
  }

  private void report(Survey survey) {
    leftOut =
        survey.leftOut() == 0
            ? ""
            : warn(
                leftOut,
                survey.leftOut()
                    + " points have no object, as this server is full; share them among servers with tables");
    List<String> collisions = survey.collisions();
    collisions.stream().limit(MOST_LOGGED).forEach(each -> LOG.warn("{}: {}", server, each));
    if (!collisions.isEmpty()) {
      collision =
          collisions.get(0)
              + (collisions.size() > 1 ? ", and " + (collisions.size() - 1) + " more like it" : "")
              + "; check what the clients have bound";
    }
  }

  private String warn(String last, String text) {
    if (!text.equals(last)) {
      LOG.warn("{}: {}", server, text);
    }
    return text;
  }

  /** Parsed anew each time: the text is far smaller, and a failed save must leave no trace. */
  private Numbers numbers(boolean frozen) {
    try {
      return Ledger.parse(file, stored, frozen).numbers();
    } catch (IOException checkedBefore) {
      throw new UncheckedIOException(checkedBefore);
    }
  }

  /** The exceptions of the file system have a path for a message, and the cause in their class. */
  private static String cause(IOException e) {
    return IOException.class.equals(e.getClass()) ? String.valueOf(e.getMessage()) : e.toString();
  }
}
