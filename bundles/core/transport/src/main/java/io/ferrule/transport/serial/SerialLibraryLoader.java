package io.ferrule.transport.serial;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortThreadFactory;
import io.ferrule.transport.port.PortLink;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadFactory;

/** Loads jSerialComm safely, when the first serial line is opened. Thread-safe. */
public final class SerialLibraryLoader {
  private static final String TMPDIR = "java.io.tmpdir";

  private final Path folder;
  private boolean loaded;

  public SerialLibraryLoader(Path folder) {
    this.folder = folder;
  }

  synchronized void load() throws IOException {
    if (loaded) {
      return;
    }
    try (UnpackFolder usable = UnpackFolder.choose(folder)) {
      loadFrom(usable.path());
    }
    loaded = true;
  }

  private static void loadFrom(Path folder) {
    // The JVM loads a file into one class loader only, so each refresh needs a new name.
    System.setProperty("jSerialComm.library.randomizeNativeName", "true");
    // It clears out its folder in the user's home as well, which other programs may share.
    System.getProperties().putIfAbsent("fazecast.jSerialComm.appid", "ferrule");
    // The library unpacks world-writable code under this property and runs what it finds there.
    // It has no setting of its own for that, and reads the property once, as its class loads.
    String usual = System.setProperty(TMPDIR, folder.toAbsolutePath().toString());
    try {
      loadWithoutShutdownHook(folder);
    } finally {
      System.setProperty(TMPDIR, usual);
    }
  }

  /**
   * The library's shutdown hook would keep its class loader and ours in memory after every update.
   * At exit it would also close lines while requests are still finishing.
   */
  private static void loadWithoutShutdownHook(Path folder) {
    ThreadFactory usual = SerialPortThreadFactory.get();
    List<Thread> made = new CopyOnWriteArrayList<>();
    SerialPortThreadFactory.set(
        work -> {
          Thread thread = usual.newThread(work);
          made.add(thread);
          return thread;
        });
    try {
      PortLink.LOG.debug("loaded jSerialComm {} from {}", SerialPort.getVersion(), folder);
    } finally {
      SerialPortThreadFactory.set(usual);
    }
    made.forEach(Runtime.getRuntime()::removeShutdownHook);
  }
}
