package io.ferrule.transport;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Opens each serial device for one port at a time, whatever links lead to it. The library would
 * report a second open as a missing file. Thread-safe.
 */
final class SerialOpener {
  private final SerialLibrary library;
  private final Map<String, Link> owners = new ConcurrentHashMap<>();

  SerialOpener(SerialLibrary library) {
    this.library = library;
  }

  /**
   * Empty while the device's last owner is still closing it.
   *
   * @throws IOException with a message for the user
   */
  Optional<SerialLine> open(Link link) throws IOException {
    String device = SerialFaults.locate(link.plan().device().place());
    library.load();
    Link owner = owners.putIfAbsent(device, link);
    if (owner == null) {
      try {
        return Optional.of(SerialLine.open(device, link.plan()));
      } catch (IOException | RuntimeException | LinkageError e) {
        owners.remove(device);
        throw e;
      }
    }
    if (owner.equals(link) || owner.isStopped()) {
      return Optional.empty();
    }
    throw new IOException(
        link.plan().device()
            + " is in use by port "
            + owner.port.name()
            + ": both lead to "
            + device);
  }

  /** The port that has this device open. */
  Optional<String> owner(String device) {
    return Optional.ofNullable(owners.get(device)).map(link -> link.port.name());
  }

  /** Call it when the line is closed and no thread uses it: the library recycles its handle. */
  void release(SerialLine line) {
    owners.remove(line.device());
  }
}
