package io.ferrule.runtime.host;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** One gateway's folder: the user's files, and {@code data/}, which the gateway writes. */
public record GatewayHome(Path root) {

  public Path etc() {
    return root.resolve("etc");
  }

  /** Bundles that the user adds. */
  public Path bundles() {
    return root.resolve("bundles");
  }

  public Path data() {
    return root.resolve("data");
  }

  public Path updates() {
    return data().resolve("updates");
  }

  public Path logs() {
    return data().resolve("log");
  }

  public Path socketFolder() {
    return data().resolve("run");
  }

  /** Creates missing folders, and locks the home until the result is closed or the process ends. */
  public FileChannel lock() throws IOException, CommandException {
    Files.createDirectories(etc());
    if (!Files.isDirectory(data())) {
      HostFiles.privateFolder(data());
    }
    FileChannel lock =
        FileChannel.open(
            data().resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (lock.tryLock() == null) {
      lock.close();
      throw new CommandException(
          "a gateway is already running in " + root + "; stop it, or give this one its own --home");
    }
    return lock;
  }
}
