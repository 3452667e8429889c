package io.ferrule.config.backup;

import io.ferrule.api.admin.Preview.Action;
import io.ferrule.api.admin.Revision;
import io.ferrule.config.change.ReportDiff;
import io.ferrule.config.model.CfgFile;
import io.ferrule.config.plan.PlanReport;
import io.ferrule.config.support.FileContent;
import io.ferrule.config.support.MessageText;
import io.ferrule.internal.file.SafeFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The history of recent configurations. Each is stored as an export with its passwords, in a file
 * that only the owner can read.
 */
public final class ConfigHistory {
  private static final Logger LOG = LoggerFactory.getLogger(ConfigHistory.class);
  public static final int MOST_KEPT = 30;
  private static final long MOST_BYTES = 32L * 1024 * 1024;
  private static final int MOST_NAMED = 4;
  private static final int LONGEST_ORIGIN = 100;
  private static final Pattern NAME = Pattern.compile("([0-9]{1,18})\\.zip");

  private final Path folder;
  private boolean failing;

  public ConfigHistory(Path folder) {
    this.folder = folder;
  }

  /**
   * Adds the running configuration, unless it equals the newest revision. A failure is only logged.
   *
   * @param withRefused whether to add a revision even if only the refused files have changed
   */
  public synchronized void record(PlanReport report, String origin, boolean withRefused) {
    try {
      ExportZip now = Exporter.revisionOf(report);
      List<Long> numbers = numbers();
      Optional<ExportZip> last = numbers.stream().findFirst().flatMap(this::readIfValid);
      last.ifPresent(old -> keepWhatStillRuns(old, now));
      String summary = summarize(last.map(ExportZip::files).orElse(Map.of()), now.files());
      if (summary.isEmpty()
          && withRefused
          && !now.refused().isEmpty()
          && !now.refused().equals(last.map(ExportZip::refused).orElse(Map.of()))) {
        summary = "the same, with refused files";
      }
      if (!summary.isEmpty()) {
        String by =
            MessageText.printable(origin.substring(0, Math.min(origin.length(), LONGEST_ORIGIN)));
        SafeFile.update(
            fileOf(numbers.isEmpty() ? 1 : numbers.get(0) + 1),
            now.asRevision(by, summary).toBytes(),
            true);
        prune();
      }
      failing = false;
    } catch (IOException e) {
      if (!failing) {
        LOG.warn(
            "{}: the configuration cannot be added to the history: {}",
            folder,
            MessageText.cause(e));
      }
      failing = true;
    }
  }

  public synchronized List<Revision> revisions() {
    List<Revision> revisions = new ArrayList<>();
    for (long number : numbers()) {
      try (ZipFile zip = new ZipFile(fileOf(number).toFile())) {
        ZipEntry entry =
            Optional.ofNullable(zip.getEntry(ExportManifest.FILE)).orElseThrow(IOException::new);
        ExportManifest manifest =
            ExportManifest.read(zip.getInputStream(entry).readNBytes(CfgFile.MOST_BYTES));
        revisions.add(new Revision(number, manifest.made(), manifest.origin(), manifest.summary()));
      } catch (IOException e) {
        LOG.debug("{} cannot be read", fileOf(number), e);
      }
    }
    return revisions;
  }

  public synchronized ExportZip read(long number) throws IOException {
    if (!Files.exists(fileOf(number))) {
      throw new IOException("the history has no revision " + number);
    }
    return ExportZip.read(Files.readAllBytes(fileOf(number)));
  }

  private Optional<ExportZip> readIfValid(long number) {
    try {
      return Optional.of(read(number));
    } catch (IOException e) {
      LOG.warn("{} cannot be read: {}", fileOf(number), MessageText.cause(e));
      return Optional.empty();
    }
  }

  /**
   * Keeps the previous revision's copy of a refused file if the running keys are the same.
   * Otherwise each attempt to fix the file would push an older revision out of the history.
   */
  private static void keepWhatStillRuns(ExportZip old, ExportZip now) {
    now.cfgs()
        .replaceAll(
            (id, cfg) -> {
              FileContent before = old.cfgs().getOrDefault(id, cfg);
              boolean same =
                  now.refused().containsKey(ExportZip.ETC + id.fileName())
                      && CfgFile.parse(id, "", before)
                          .keys()
                          .equals(CfgFile.parse(id, "", cfg).keys());
              return same ? before : cfg;
            });
  }

  private static String summarize(Map<String, FileContent> old, Map<String, FileContent> now) {
    Map<Action, List<String>> changes = new EnumMap<>(Action.class);
    Set<String> paths = new TreeSet<>(old.keySet());
    paths.addAll(now.keySet());
    for (String path : paths) {
      if (!Objects.equals(old.get(path), now.get(path))) {
        Action kept = old.containsKey(path) ? Action.CHANGE : Action.ADD;
        changes
            .computeIfAbsent(now.containsKey(path) ? kept : Action.REMOVE, any -> new ArrayList<>())
            .add(path.replaceFirst(".*/(io\\.ferrule\\.)?", "").replaceFirst("\\.cfg$", ""));
      }
    }
    return changes.entrySet().stream()
        .map(each -> ReportDiff.pastTense(each.getKey()) + " " + some(each.getValue()))
        .collect(Collectors.joining("; "));
  }

  private static String some(List<String> names) {
    int more = names.size() - MOST_NAMED;
    return MessageText.printable(
            String.join(", ", names.subList(0, Math.min(names.size(), MOST_NAMED))))
        + (more > 0 ? " and " + more + " more" : "");
  }

  private void prune() throws IOException {
    int count = 0;
    long bytes = 0;
    for (long number : numbers()) {
      bytes += Files.size(fileOf(number));
      if (++count > MOST_KEPT || (bytes > MOST_BYTES && count > 2)) {
        Files.delete(fileOf(number));
      }
    }
  }

  /** The newest first. */
  private List<Long> numbers() {
    String[] names = folder.toFile().list();
    return Stream.of(names == null ? new String[0] : names)
        .map(NAME::matcher)
        .filter(Matcher::matches)
        .map(name -> Long.valueOf(name.group(1)))
        .sorted(Comparator.reverseOrder())
        .toList();
  }

  private Path fileOf(long number) {
    return folder.resolve(number + ".zip");
  }
}
