package io.ferrule.transport.serial;

import io.ferrule.transport.PortPlan;
import java.io.File;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.util.List;
import java.util.stream.Collectors;

/** Finds out why a serial device does not open, and says what to do about it. */
final class SerialOpenErrors {
  static final boolean WINDOWS = File.separatorChar == '\\';

  private static final int MAX_PROCESSES_NAMED = 3;

  private SerialOpenErrors() {}

  /**
   * Resolves a path to the real device. jSerialComm must never get a missing path: it would open
   * whatever has the same name in /dev.
   */
  static String locate(String location) throws IOException {
    if (WINDOWS) {
      return location;
    }
    if (!location.startsWith("/")) {
      throw new IOException(location + " is a Windows name; here, use a path such as /dev/ttyUSB0");
    }
    Path real;
    try {
      real = Path.of(location).toRealPath();
    } catch (NoSuchFileException e) {
      throw new IOException(missing(location), e);
    } catch (AccessDeniedException e) {
      throw new IOException("no permission to look into the folder of " + location, e);
    }
    if (!Files.readAttributes(real, BasicFileAttributes.class).isOther()) {
      throw new IOException(location + " is a file or folder, not a serial port");
    }
    return real.toString();
  }

  /** Turns the system's error number into a message for the user. */
  static String explain(int error, String device, PortPlan plan) {
    String location = plan.device().location();
    String unknown = location + " does not open (system error " + error + "); check the adapter";
    if (WINDOWS) {
      return switch (error) {
        case 2, 3 -> missing(location); // FILE_NOT_FOUND, PATH_NOT_FOUND
        case 5, 32 -> inUse(location, ""); // ACCESS_DENIED, SHARING_VIOLATION
        case 87 -> refused(plan); // INVALID_PARAMETER
        default -> unknown;
      };
    }
    return switch (error) {
      case 2, 6, 19 -> missing(location); // ENOENT, ENXIO, ENODEV
      case 1, 13 -> forbidden(location, Path.of(device)); // EPERM, EACCES
      case 11, 16, 35 -> inUse(location, users(Path.of(device))); // EAGAIN, EBUSY, BSD's EAGAIN
      case 22 -> refused(plan); // EINVAL
      case 5, 25 -> location + " is not a serial port, or has no hardware behind it"; // EIO, ENOTTY
      default -> unknown;
    };
  }

  static String refused(PortPlan plan) {
    return "%s refuses %s %s; try other settings or another adapter"
        .formatted(plan.device(), plan.baud(), plan.format());
  }

  private static String missing(String location) {
    return location + " is missing; check that the adapter is plugged in and has this name";
  }

  private static String inUse(String location, String users) {
    return location
        + " is in use by "
        + (users.isEmpty() ? "another program" : users)
        + "; stop that, or choose another device";
  }

  private static String forbidden(String location, Path device) {
    String start = "no permission to open " + location;
    try {
      PosixFileAttributes file = Files.readAttributes(device, PosixFileAttributes.class);
      String group = file.group().getName();
      boolean groupMay =
          file.permissions()
              .containsAll(
                  List.of(PosixFilePermission.GROUP_READ, PosixFilePermission.GROUP_WRITE));
      if (!groupMay) {
        return "%s, which its group %s may not use either; run: sudo chmod g+rw %s"
            .formatted(start, group, device);
      }
      return "%s, which belongs to group %s; run: sudo usermod -aG %s %s, then log in again or restart the service"
          .formatted(start, group, group, System.getProperty("user.name"));
    } catch (IOException | UnsupportedOperationException e) {
      return start;
    }
  }

  /** The other processes that have the device open, as far as Linux shows them to this user. */
  private static String users(Path device) {
    return ProcessHandle.allProcesses()
        .filter(process -> !process.equals(ProcessHandle.current()) && hasOpen(process, device))
        .limit(MAX_PROCESSES_NAMED)
        .map(process -> program(process) + " (process " + process.pid() + ")")
        .collect(Collectors.joining(" or "));
  }

  private static String program(ProcessHandle process) {
    String command = process.info().command().orElse("a program");
    return command.substring(command.lastIndexOf('/') + 1).replaceAll("\\p{Cc}", "?");
  }

  private static boolean hasOpen(ProcessHandle process, Path device) {
    try (DirectoryStream<Path> descriptors =
        Files.newDirectoryStream(Path.of("/proc/" + process.pid() + "/fd"))) {
      for (Path descriptor : descriptors) {
        if (Files.readSymbolicLink(descriptor).equals(device)) {
          return true;
        }
      }
      return false;
    } catch (IOException | DirectoryIteratorException hiddenOrGone) {
      return false;
    }
  }
}
