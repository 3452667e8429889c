package io.ferrule.bacnet.server.layout;

import io.ferrule.bacnet.server.store.StoredFile;
import java.io.IOException;
import java.util.Set;
import java.util.TreeSet;

/**
 * What a server's file of numbers holds.
 *
 * @param seeds the mark of the seed that it last took over, if any
 */
record Ledger(Set<String> seeds, Set<String> served, Revisions revisions, Numbers numbers) {
  static final String SORT = "objects";

  static Ledger parse(StoredFile file, String text, boolean frozen) throws IOException {
    Ledger ledger =
        new Ledger(new TreeSet<>(), new TreeSet<>(), new Revisions(), new Numbers(frozen));
    file.parse(
        text,
        row -> {
          String sort = row.text();
          switch (sort) {
            case "seed" -> ledger.seeds.add(row.text());
            case "served" -> ledger.served.add(row.text());
            case "revision" -> ledger.revisions.read(row);
            default -> ledger.numbers.read(sort, row);
          }
        });
    return ledger;
  }

  /** The seed's numbers and those of ours that are not in their way, unless that has been done. */
  Ledger seededWith(StoredFile file, Seed seed) throws IOException {
    if (seed.text().isEmpty() || seeds.contains(seed.mark())) {
      return this;
    }
    Ledger theirs = parse(file, seed.text(), true);
    theirs.numbers.addSpare(numbers);
    theirs.revisions.addLater(revisions);
    return new Ledger(Set.of(seed.mark()), theirs.served, theirs.revisions, theirs.numbers);
  }

  String format(StoredFile file) {
    return file.format(
        out -> {
          seeds.forEach(mark -> out.row("seed", mark));
          served.forEach(device -> out.row("served", device));
          revisions.write(out);
          numbers.write(out);
        });
  }
}
