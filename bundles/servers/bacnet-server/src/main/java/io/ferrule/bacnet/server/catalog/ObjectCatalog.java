package io.ferrule.bacnet.server.catalog;

import io.ferrule.api.config.Memory;
import io.ferrule.api.point.Points;
import io.ferrule.bacnet.server.layout.ServerLayout;
import io.ferrule.bacnet.server.numbering.DatabaseRevisions;
import io.ferrule.bacnet.server.numbering.ImportedInstances;
import io.ferrule.bacnet.server.numbering.InstanceAllocator;
import io.ferrule.bacnet.server.numbering.InstanceFile;
import io.ferrule.bacnet.server.store.StoredCsvFile;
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
 * Builds a server's layout, and keeps its instance numbers on disk. A number is served only once it
 * has been saved, since otherwise a restart could give it to another point.
 */
public final class ObjectCatalog {
  private static final Logger LOG = LoggerFactory.getLogger(ObjectCatalog.class);
  private static final int MAX_LOGGED = 20;

  private final String server;
  private final ObjectSelection selection;
  private final Points points;
  private final StoredCsvFile file;
  private final Set<String> lastServed = new HashSet<>();
  private final Set<String> importIds;
  private DatabaseRevisions revisions;
  private String onDisk;
  private String stored;
  private volatile String unsaved = "";
  private volatile String leftOut = "";
  private volatile String collision = "";

  /** Fails if the file is there and cannot be read; it is then left as it is. */
  public ObjectCatalog(String server, ObjectSelection selection, Points points, Path folder)
      throws IOException {
    this.server = server;
    this.selection = selection;
    this.points = points;
    file = new StoredCsvFile(folder, server, InstanceFile.FILE_TYPE);
    try {
      onDisk = file.load();
      InstanceFile instanceFile =
          InstanceFile.parse(file, onDisk, true).withImported(file, selection.imported);
      stored = instanceFile.format(file);
      revisions = instanceFile.revisions();
      lastServed.addAll(instanceFile.served());
      importIds = instanceFile.importIds();
    } catch (IOException e) {
      throw new IOException(
          "cannot read the instance numbers in "
              + file.path()
              + " ("
              + cause(e)
              + "); restore it from a backup, or delete it to give all objects new numbers",
          e);
    }
  }

  /** The field devices that were served before this server started. */
  public Set<String> lastServed() {
    return Collections.unmodifiableSet(lastServed);
  }

  public ServerLayout buildLayout() {
    InstanceAllocator numbers = numbers(false);
    DatabaseRevisions next = revisions.copy();
    LayoutBuilder builder = new LayoutBuilder(selection, points, numbers);
    ServerLayout layout = builder.build(next);
    Set<String> served = new TreeSet<>(points.devices());
    served.removeIf(device -> !builder.devices().contains(device));
    String text = new InstanceFile(importIds, served, next, numbers).format(file);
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
      return new LayoutBuilder(selection, points, numbers(true)).build(revisions);
    }
    stored = text;
    onDisk = text;
    revisions = next;
    unsaved = "";
    report(builder);
    return layout;
  }

  /** The numbers so far, for an export; empty if none has been given. */
  public Optional<Memory> memory() throws IOException {
    InstanceFile instanceFile = InstanceFile.parse(file, stored, true);
    String text =
        new InstanceFile(
                Set.of(), instanceFile.served(), instanceFile.revisions(), instanceFile.numbers())
            .format(file);
    return text.equals(file.format(out -> {}))
        ? Optional.empty()
        : Optional.of(new Memory(ImportedInstances.KEY, text));
  }

  /** False while a save has failed and should be tried again. */
  public boolean saved() {
    return unsaved.isEmpty();
  }

  /** The warnings for the server's status. Any thread may call it. */
  public List<String> warnings() {
    return Stream.of(unsaved, leftOut, collision).filter(text -> !text.isEmpty()).toList();
  }

  private void report(LayoutBuilder builder) {
    leftOut =
        builder.leftOut() == 0
            ? ""
            : warn(
                leftOut,
                builder.leftOut()
                    + " points have no object, as this server is full; use tables to divide the points among several servers");
    List<String> collisions = builder.collisions();
    collisions.stream().limit(MAX_LOGGED).forEach(each -> LOG.warn("{}: {}", server, each));
    if (!collisions.isEmpty()) {
      collision =
          collisions.get(0)
              + (collisions.size() > 1 ? ", and " + (collisions.size() - 1) + " more like it" : "")
              + "; check that the BMS still reads the right objects";
    }
  }

  private String warn(String last, String text) {
    if (!text.equals(last)) {
      LOG.warn("{}: {}", server, text);
    }
    return text;
  }

  /**
   * Parses the stored text each time: the text takes far less memory, and a failed save must change
   * nothing.
   */
  private InstanceAllocator numbers(boolean frozen) {
    try {
      return InstanceFile.parse(file, stored, frozen).numbers();
    } catch (IOException checkedBefore) {
      throw new UncheckedIOException(checkedBefore);
    }
  }

  /** The exceptions of the file system have a path for a message, and the cause in their class. */
  private static String cause(IOException e) {
    return IOException.class.equals(e.getClass()) ? String.valueOf(e.getMessage()) : e.toString();
  }
}
