package io.ferrule.transport.serial;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fazecast.jSerialComm.SerialPort;
import io.ferrule.api.port.SerialDevice;
import io.ferrule.transport.port.PortLink;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Lists the machine's serial devices without opening any. Thread-safe. */
public final class SerialDeviceLister {
  /** From a tty, through its USB interface, to the USB device that has a name. */
  private static final int LEVELS_TO_USB_DEVICE = 3;

  private final Path root;
  private final SerialLibraryLoader library;
  private final Function<String, Optional<String>> owner;

  /**
   * Looks for {@code sys} and {@code dev} under the root. {@code owner} gives the port that has a
   * device open.
   */
  public SerialDeviceLister(
      Path root, SerialLibraryLoader library, Function<String, Optional<String>> owner) {
    this.root = root;
    this.library = library;
    this.owner = owner;
  }

  public List<SerialDevice> list() {
    try {
      // The library's own listing frees the handles of closed lines, even under a reader.
      boolean linux = System.getProperty("os.name").equals("Linux");
      return linux ? fromKernel() : fromLibrary();
    } catch (IOException | UncheckedIOException | LinkageError e) {
      PortLink.LOG.warn("cannot list the serial devices: {}", e.toString());
      return List.of();
    }
  }

  private List<SerialDevice> fromLibrary() throws IOException {
    library.load();
    List<SerialDevice> found = new ArrayList<>();
    for (SerialPort each : SerialPort.getCommPorts()) {
      String path = SerialOpenErrors.WINDOWS ? each.getSystemPortName() : each.getSystemPortPath();
      found.add(new SerialDevice(path, each.getDescriptivePortName(), owner.apply(path)));
    }
    return List.copyOf(found);
  }

  private List<SerialDevice> fromKernel() throws IOException {
    List<Path> links = entries(root.resolve("dev/serial/by-id"));
    List<SerialDevice> found = new ArrayList<>();
    for (Path tty : entries(root.resolve("sys/class/tty"))) {
      Path node = root.resolve("dev").resolve(tty.getFileName());
      // Virtual consoles have no device entry. Type 0 is a ttyS name with no UART behind it.
      if (Files.exists(tty.resolve("device"))
          && Files.exists(node)
          && !text(tty.resolve("type")).equals("0")) {
        Path path = links.stream().filter(link -> leadsTo(link, node)).findFirst().orElse(node);
        String description = (tty.getFileName() + " " + product(tty)).strip();
        found.add(new SerialDevice(path.toString(), description, owner.apply(node.toString())));
      }
    }
    return List.copyOf(found);
  }

  private static String product(Path tty) {
    Path folder = tty.resolve("device");
    for (int level = 0; level < LEVELS_TO_USB_DEVICE; level++) {
      String product = text(folder.resolve("product"));
      if (!product.isEmpty()) {
        return ("(" + text(folder.resolve("manufacturer")) + " " + product + ")")
            .replace("( ", "(");
      }
      folder = folder.resolve("..");
    }
    return "";
  }

  private static boolean leadsTo(Path link, Path node) {
    try {
      return Files.isSameFile(link, node);
    } catch (IOException dangling) {
      return false;
    }
  }

  private static List<Path> entries(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> all = Files.list(folder)) {
      // Pads the number, so that ttyUSB2 comes before ttyUSB10.
      return all.sorted(
              Comparator.comparing(path -> path.toString().replaceFirst("(?<=\\D)\\d$", "0$0")))
          .toList();
    }
  }

  private static String text(Path file) {
    try {
      return new String(Files.readAllBytes(file), UTF_8).strip().replaceAll("\\p{Cc}", "?");
    } catch (IOException absent) {
      return "";
    }
  }
}
