package io.ferrule.runtime.framework;

import io.ferrule.internal.file.SafeFile;
import io.ferrule.runtime.host.CommandException;
import io.ferrule.runtime.host.GatewayHome;
import io.ferrule.runtime.host.HostFiles;
import io.ferrule.runtime.host.Installation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * The jars that a home boots from: the installation's, the user's, and the updates kept in their
 * stead.
 *
 * <p>An update is one file, {@code NAME@MARK.jar}, so one rename commits it. The mark is a hash of
 * the original jar that it replaced, which tells a later boot whether the installation was upgraded
 * meanwhile.
 */
public final class BundleStore {
  private static final String NO_ORIGINAL = "added";

  private final Path updates;
  private final Map<String, BundleFile> originals = new TreeMap<>();
  private final Map<String, BundleFile> chosen = new TreeMap<>();
  private final Map<String, String> originalHashes = new TreeMap<>();
  private final List<Path> obsolete = new ArrayList<>();

  /** Reads and changes nothing; what is amiss goes to {@code warnings}. */
  public BundleStore(Installation installation, GatewayHome home, Consumer<String> warnings)
      throws IOException {
    updates = home.updates();
    for (Path folder : List.of(installation.bundles(), home.bundles())) {
      for (Path jar : HostFiles.jars(folder)) {
        try {
          BundleFile file = BundleFile.of(jar);
          originals.put(file.name(), file);
        } catch (IOException e) {
          warnings.accept(jar + " is left out: " + CommandException.explain(e));
        }
      }
    }
    chosen.putAll(originals);
    for (Path jar : HostFiles.jars(updates)) {
      loadUpdate(jar, warnings);
    }
  }

  private void loadUpdate(Path jar, Consumer<String> warnings) {
    try {
      BundleFile update = BundleFile.verified(jar);
      BundleFile original = originals.get(update.name());
      Path place = updatePath(update.name());
      // A file at the present place is the later one: a crash came before the other was deleted.
      boolean newerThanInstalled =
          original != null
              && update.version().compareTo(original.version()) > 0
              && !Files.exists(place);
      if (jar.equals(place) || newerThanInstalled) {
        chosen.put(update.name(), update);
      } else {
        warnings.accept("The update " + update + " is dropped, as the installation has changed");
        obsolete.add(jar);
      }
    } catch (IOException e) {
      warnings.accept("The update " + jar + " is left out: " + CommandException.explain(e));
    }
  }

  /** What to install, as it was when this shelf was read. */
  public Collection<BundleFile> bundles() {
    return chosen.values();
  }

  /** The jar that the installation or the user supplied, whatever has replaced it since. */
  Optional<BundleFile> original(String name) {
    return Optional.ofNullable(originals.get(name));
  }

  public boolean isUpdate(BundleFile file) {
    return file.path().startsWith(updates);
  }

  /** Deletes the updates that an upgrade has overtaken, and what a crash left half written. */
  public void deleteObsolete() throws IOException {
    for (Path file : HostFiles.list(updates)) {
      if (obsolete.contains(file) || isDraft(file)) {
        Files.delete(file);
      }
    }
  }

  /** The drafts of release 0.1.0 end in {@code .part}. */
  private static boolean isDraft(Path file) {
    return file.toString().endsWith(SafeFile.DRAFT) || file.toString().endsWith(".part");
  }

  /** Makes this the jar that the next boot uses. */
  public synchronized void keep(BundleFile update) throws IOException {
    byte[] content = Files.readAllBytes(update.path());
    Path place = updatePath(update.name());
    HostFiles.privateFolder(updates);
    SafeFile.replace(place, content, false);
    for (Path other : keptFor(update.name())) {
      if (!other.equals(place)) {
        Files.delete(other);
      }
    }
  }

  public synchronized void forget(String name) throws IOException {
    for (Path jar : keptFor(name)) {
      Files.delete(jar);
    }
  }

  private List<Path> keptFor(String name) throws IOException {
    return HostFiles.jars(updates).stream()
        .filter(jar -> jar.getFileName().toString().startsWith(name + "@"))
        .toList();
  }

  private Path updatePath(String name) throws IOException {
    String mark = originalHashes.get(name);
    if (mark == null) {
      BundleFile original = originals.get(name);
      mark = original == null ? NO_ORIGINAL : hash(original.path());
      originalHashes.put(name, mark);
    }
    return updates.resolve(name + "@" + mark + ".jar");
  }

  private static String hash(Path file) throws IOException {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(file));
      return HexFormat.of().formatHex(digest, 0, 8);
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every Java has SHA-256", e);
    }
  }
}
