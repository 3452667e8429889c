package io.ferrule.config.files;

import io.ferrule.config.support.FileContent;
import io.ferrule.config.support.MessageText;
import io.ferrule.internal.state.HomeFolder;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.osgi.framework.BundleContext;

/**
 * The folders that hold the configuration and this bundle's state.
 *
 * @param data the folder for this bundle's state files
 * @param karaf whether FileInstall copies between the files and Config Admin
 */
public record HomeFolders(Path etc, Path data, boolean karaf) {

  public static HomeFolders of(BundleContext context) {
    Path inCache = context.getDataFile("").toPath();
    if (HomeFolder.staysInCache(context::getProperty, at(inCache).data())) {
      return at(inCache);
    }
    return new HomeFolders(
        absolute(HomeFolder.etc(context::getProperty)),
        HomeFolder.data(context::getProperty).resolve("config"),
        HomeFolder.of(context::getProperty).isEmpty());
  }

  public static HomeFolders at(Path home) {
    return new HomeFolders(
        absolute(home.resolve("etc")), home.resolve("data").resolve("config"), false);
  }

  public Path tables() {
    return etc.resolve("tables");
  }

  public Path lastGood() {
    return data.resolve("last-good");
  }

  public FileContent readTable(String name) {
    try {
      return FolderScanner.read(tables().resolve(name), EtcFiles.MOST_TABLE_BYTES);
    } catch (InvalidPathException e) {
      return FileContent.faulty(
          "has a name that cannot be used in this locale; use ASCII, or start with LC_ALL=C.UTF-8");
    }
  }

  /** How messages name a file in etc. */
  public String show(String fileName) {
    return etc + etc.getFileSystem().getSeparator() + MessageText.printable(fileName);
  }

  public String showTable(String name) {
    return show("tables" + etc.getFileSystem().getSeparator() + name);
  }

  private static Path absolute(Path path) {
    return path.toAbsolutePath().normalize();
  }
}
