package io.ferrule.config.files;

import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_DELETE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_MODIFY;

import io.ferrule.config.support.MessageText;
import io.ferrule.config.support.WorkerThread;
import java.io.IOException;
import java.nio.file.ClosedWatchServiceException;
import java.nio.file.Path;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Receives the operating system's change events for etc/ and its tables. Symbolic links and network
 * shares give no events.
 */
public final class FolderEvents implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(FolderEvents.class);

  /** A large copy makes thousands of events. */
  private static final long LEAST_MILLIS_APART = 100;

  private final HomeFolders home;
  private final WorkerThread worker = new WorkerThread("ferrule-config-events");
  private final @Nullable WatchService service;

  public FolderEvents(HomeFolders home) {
    this.home = home;
    this.service = open(home.etc());
  }

  public void start(Runnable listener) {
    WatchService events = service;
    if (events != null) {
      worker.start(() -> await(events, listener), LEAST_MILLIS_APART);
    }
  }

  /**
   * Registers the folders. Called before each scan, because a folder may have been created or
   * replaced.
   */
  public void renew() {
    if (service == null) {
      return;
    }
    for (Path folder : List.of(home.etc(), home.tables())) {
      try {
        folder.register(service, ENTRY_CREATE, ENTRY_DELETE, ENTRY_MODIFY);
      } catch (IOException | ClosedWatchServiceException e) {
        LOG.trace("{} is only polled for now", folder, e);
      }
    }
  }

  @Override
  public void close() {
    try {
      if (service != null) {
        service.close();
      }
    } catch (IOException e) {
      LOG.debug("the watch on {} did not close", home.etc(), e);
    }
    worker.close();
  }

  private void await(WatchService events, Runnable listener) {
    try {
      for (WatchKey key = events.take(); key != null; key = events.poll()) {
        key.pollEvents();
        key.reset();
      }
      listener.run();
    } catch (ClosedWatchServiceException e) {
      LOG.debug("the watch on {} has ended", home.etc());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static @Nullable WatchService open(Path folder) {
    try {
      return folder.getFileSystem().newWatchService();
    } catch (IOException e) {
      LOG.info("{} is polled, since it cannot be watched: {}", folder, MessageText.cause(e));
      return null;
    }
  }
}
