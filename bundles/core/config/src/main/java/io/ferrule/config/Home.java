package io.ferrule.config;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.osgi.framework.BundleContext;

/**
 * Where the files are.
 *
 * @param data a folder of this bundle's own
 * @param karaf whether FileInstall copies between the files and Config Admin
 */
record Home(Path etc, Path data, boolean karaf) {

  static Home of(BundleContext context) {
    String home = context.getProperty("ferrule.home");
    String karafEtc = context.getProperty("karaf.etc");
    String karafData = context.getProperty("karaf.data");
    if (home != null) {
      return at(Path.of(home));
    }
    if (karafEtc != null && karafData != null) {
      return new Home(absolute(Path.of(karafEtc)), Path.of(karafData, "ferrule", "config"), true);
    }
    return at(context.getDataFile("").toPath());
  }

  static Home at(Path home) {
    return new Home(absolute(home.resolve("etc")), home.resolve("data").resolve("config"), false);
  }

  Path tables() {
    return etc.resolve("tables");
  }

  Path lastGood() {
    return data.resolve("last-good");
  }

  Content readTable(String name) {
    try {
      return Folder.read(tables().resolve(name), Etc.MOST_TABLE_BYTES);
    } catch (InvalidPathException e) {
      return Content.faulty("cannot be named in this locale");
    }
  }

  /** How messages name a file in etc. */
  String show(String fileName) {
    return etc + etc.getFileSystem().getSeparator() + Words.printable(fileName);
  }

  String showTable(String name) {
    return show("tables" + etc.getFileSystem().getSeparator() + name);
  }

  private static Path absolute(Path path) {
    return path.toAbsolutePath().normalize();
  }
}
