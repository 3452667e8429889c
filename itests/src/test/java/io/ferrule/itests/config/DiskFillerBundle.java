package io.ferrule.itests.config;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;

/**
 * Plays another program that fills the disk in the middle of an update. When its bundle next starts
 * or stops, it leaves as many bytes free as the file {@code fill-at-start} or {@code fill-at-stop}
 * beside the home says.
 */
public final class DiskFillerBundle implements BundleActivator {
  /** So that a mistake cannot fill a real disk. */
  private static final int MOST_MIB = 16;

  @Override
  public void start(BundleContext context) throws IOException {
    fill(context, "fill-at-start");
  }

  @Override
  public void stop(BundleContext context) throws IOException {
    fill(context, "fill-at-stop");
  }

  private static void fill(BundleContext context, String moment) throws IOException {
    Path home = Path.of(context.getProperty("ferrule.home"));
    Path order = home.resolveSibling(moment);
    if (!Files.exists(order)) {
      return;
    }
    long free = Long.parseLong(Files.readString(order).strip());
    Files.delete(order);
    try (var out = new FileOutputStream(home.resolve("filler").toFile())) {
      out.write(new byte[MOST_MIB << 20]);
    } catch (IOException full) {
      try (var filler = new RandomAccessFile(home.resolve("filler").toFile(), "rw")) {
        filler.setLength(filler.length() - free);
      }
    }
  }
}
