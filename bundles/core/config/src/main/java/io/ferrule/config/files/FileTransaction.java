package io.ferrule.config.files;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import io.ferrule.config.model.ConfigId;
import io.ferrule.config.model.PasswordFilter;
import io.ferrule.config.support.FileContent;
import io.ferrule.config.support.MessageText;
import io.ferrule.config.support.StateFileFormat;
import io.ferrule.internal.file.SafeFile;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Changes several files in etc/ atomically. First each new file is written as a temporary file next
 * to its target, so a full disk fails here. Then the list of files is saved, which commits the
 * change. After that only renames and deletions remain, and the next start repeats them if they
 * were interrupted.
 */
public final class FileTransaction {
  private static final Logger LOG = LoggerFactory.getLogger(FileTransaction.class);
  private static final String CFG = "cfg/";
  private static final String TABLE = "table/";
  private static final String WRITE = "write";
  private static final String DELETE = "delete";

  private final HomeFolders home;
  private final Path list;

  public FileTransaction(HomeFolders home) {
    this.home = home;
    this.list = home.etc().resolve(".ferrule-change");
  }

  public boolean isUnfinished() {
    return Files.exists(list);
  }

  void commit(FileEdits edits) throws IOException {
    recover();
    StateFileFormat steps = prepare(edits);
    try {
      finish(steps);
    } catch (IOException e) {
      throw new UnfinishedException(e);
    }
  }

  /** The change is committed, but not every file has been replaced yet. */
  public static final class UnfinishedException extends IOException {
    private static final long serialVersionUID = 1L;

    UnfinishedException(IOException cause) {
      super(
          "the change is saved, but has not reached every file ("
              + MessageText.cause(cause)
              + "); the next start finishes it",
          cause);
    }
  }

  /** If this returns, the change is committed. If it throws, nothing is left of it. */
  StateFileFormat prepare(FileEdits edits) throws IOException {
    StateFileFormat steps = new StateFileFormat();
    List<Path> drafts = new ArrayList<>();
    try {
      for (Map.Entry<ConfigId, Optional<FileContent>> edit : edits.cfgs().entrySet()) {
        String name = edit.getKey().fileName();
        boolean secret =
            edit.getValue().filter(cfg -> PasswordFilter.areIn(cfg.bytes())).isPresent();
        steps.put(CFG + name, stage(home.etc().resolve(name), edit.getValue(), secret, drafts));
      }
      for (Map.Entry<String, Optional<FileContent>> edit : edits.tables().entrySet()) {
        String name = edit.getKey();
        steps.put(TABLE + name, stage(home.tables().resolve(name), edit.getValue(), false, drafts));
      }
      syncFolders(drafts);
      steps.write(list);
      return steps;
    } catch (IOException | InvalidPathException e) {
      for (Path draft : drafts) {
        Files.deleteIfExists(draft);
      }
      throw e instanceof IOException failure ? failure : new IOException(e.getMessage(), e);
    }
  }

  /**
   * Finishes an interrupted change if it was committed, and otherwise deletes its temporary files.
   */
  public void recover() throws IOException {
    if (isUnfinished()) {
      finish(StateFileFormat.read(list));
      LOG.warn("{}: an interrupted change has been finished", home.etc());
    }
    for (Path folder : List.of(home.etc(), home.tables())) {
      if (Files.isDirectory(folder) && Files.isWritable(folder)) {
        try (DirectoryStream<Path> drafts =
            Files.newDirectoryStream(folder, ".*" + SafeFile.DRAFT)) {
          for (Path draft : drafts) {
            Files.deleteIfExists(draft);
          }
        }
      }
    }
  }

  private static String stage(
      Path path, Optional<FileContent> content, boolean secret, List<Path> drafts)
      throws IOException {
    if (Files.exists(path)) {
      if (!Files.isRegularFile(path)) {
        throw new IOException(path + " is not an ordinary file");
      }
      if (!Files.isWritable(path) || !Files.isWritable(Objects.requireNonNull(path.getParent()))) {
        throw new IOException(
            path + " is read-only for the user " + System.getProperty("user.name"));
      }
    }
    if (content.isEmpty()) {
      return DELETE;
    }
    drafts.add(SafeFile.stage(SafeFile.targetOf(path), content.get().bytes(), secret));
    return WRITE;
  }

  private void finish(StateFileFormat steps) throws IOException {
    List<Path> touched = new ArrayList<>();
    finish(home.tables(), steps.textsUnder(TABLE), touched);
    finish(home.etc(), steps.textsUnder(CFG), touched);
    syncFolders(touched);
    Files.delete(list);
    SafeFile.syncFolderOf(list);
  }

  private static void finish(Path folder, Map<String, String> steps, List<Path> touched)
      throws IOException {
    for (Map.Entry<String, String> step : steps.entrySet()) {
      Path path = folder.resolve(step.getKey());
      if (!folder.equals(path.normalize().getParent())) {
        throw new IOException("its list of files is damaged");
      }
      if (step.getValue().equals(DELETE)) {
        Files.deleteIfExists(path);
        touched.add(path);
      } else {
        Path target = SafeFile.targetOf(path);
        // If the temporary file is missing, it was renamed before the interruption.
        if (Files.exists(SafeFile.draftOf(target))) {
          Files.move(SafeFile.draftOf(target), target, ATOMIC_MOVE);
        }
        touched.add(target);
      }
    }
  }

  private static void syncFolders(List<Path> files) {
    Map<Path, Path> oneOfEach = new HashMap<>();
    files.forEach(file -> oneOfEach.put(file.getParent(), file));
    oneOfEach.values().forEach(SafeFile::syncFolderOf);
  }
}
