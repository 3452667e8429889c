package io.ferrule.transport.serial;

import io.ferrule.transport.port.PortLink;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Opens each serial device for one port at a time, whatever links lead to it. The library would
 * report a second open as a missing file. Thread-safe.
 */
public final class SerialOpener {
  private final SerialLibraryLoader library;
  private final Map<String, PortLink> owners = new ConcurrentHashMap<>();

  public SerialOpener(SerialLibraryLoader library) {
    this.library = library;
  }

  /**
   * Empty while the device's last owner is still closing it.
   *
   * @throws IOException with a message for the user
   */
  Optional<SerialLine> open(PortLink link) throws IOException {
    String device = SerialOpenErrors.locate(link.plan().device().location());
    library.load();
    PortLink owner = owners.putIfAbsent(device, link);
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
  public Optional<String> owner(String device) {
    return Optional.ofNullable(owners.get(device)).map(link -> link.port.name());
  }

  /** Call it when the line is closed and no thread uses it: the library recycles its handle. */
  void release(SerialLine line) {
    owners.remove(line.device());
  }
}
