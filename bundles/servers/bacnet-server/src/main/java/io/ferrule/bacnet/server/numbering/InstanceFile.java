package io.ferrule.bacnet.server.numbering;

import io.ferrule.bacnet.server.store.StoredCsvFile;
import java.io.IOException;
import java.util.Set;
import java.util.TreeSet;

/**
 * The content of a server's file of instance numbers.
 *
 * @param importIds the id of the imported numbers that it last took over, if any
 */
public record InstanceFile(
    Set<String> importIds,
    Set<String> served,
    DatabaseRevisions revisions,
    InstanceAllocator numbers) {
  public static final String FILE_TYPE = "objects";

  public static InstanceFile parse(StoredCsvFile file, String text, boolean frozen)
      throws IOException {
    InstanceFile instanceFile =
        new InstanceFile(
            new TreeSet<>(),
            new TreeSet<>(),
            new DatabaseRevisions(),
            new InstanceAllocator(frozen));
    file.parse(
        text,
        row -> {
          String rowType = row.text();
          switch (rowType) {
            case "seed" -> instanceFile.importIds.add(row.text());
            case "served" -> instanceFile.served.add(row.text());
            case "revision" -> instanceFile.revisions.read(row);
            default -> instanceFile.numbers.read(rowType, row);
          }
        });
    return instanceFile;
  }

  /**
   * Merges imported numbers, unless that has been done. Where they conflict with the server's own,
   * the imported ones win.
   */
  public InstanceFile withImported(StoredCsvFile file, ImportedInstances imported)
      throws IOException {
    if (imported.text().isEmpty() || importIds.contains(imported.importId())) {
      return this;
    }
    InstanceFile theirs = parse(file, imported.text(), true);
    theirs.numbers.mergeUnused(numbers);
    theirs.revisions.mergeHigher(revisions);
    return new InstanceFile(
        Set.of(imported.importId()), theirs.served, theirs.revisions, theirs.numbers);
  }

  public String format(StoredCsvFile file) {
    return file.format(
        out -> {
          importIds.forEach(mark -> out.row("seed", mark));
          served.forEach(device -> out.row("served", device));
          revisions.write(out);
          numbers.write(out);
        });
  }
}
