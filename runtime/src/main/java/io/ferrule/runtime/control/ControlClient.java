package io.ferrule.runtime.control;

import io.ferrule.runtime.host.CommandException;
import io.ferrule.runtime.host.GatewayHome;
import io.ferrule.runtime.host.HostFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** Runs a command in a running gateway, and prints what it prints. */
public final class ControlClient {
  /** How long a gateway may take from its launch until it opens its socket. */
  private static final Duration LAUNCH_TIME = Duration.ofSeconds(2);

  private ControlClient() {}

  /** Nothing answers on the home's socket. */
  public static final class NotRunningException extends CommandException {
    private static final long serialVersionUID = 1L;

    NotRunningException(String message) {
      super(message);
    }
  }

  public static int call(GatewayHome home, ControlRequest request)
      throws CommandException, IOException {
    return call(home, request, new byte[0]);
  }

  /** For a command that needs the gateway, which may have been launched a moment ago. */
  public static int call(GatewayHome home, ControlRequest request, byte[] attachment)
      throws CommandException, IOException {
    long deadline = System.nanoTime() + LAUNCH_TIME.toNanos();
    while (true) {
      try {
        return call(home, request, attachment, System.out);
      } catch (NotRunningException e) {
        if (System.nanoTime() - deadline >= 0) {
          throw e;
        }
        LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
      }
    }
  }

  public static int call(
      GatewayHome home, ControlRequest request, byte[] attachment, OutputStream out)
      throws CommandException, IOException {
    try (ControlConnection connection = connect(home)) {
      try {
        connection.send(ControlConnection.REQUEST, request.encode());
        connection.send(ControlConnection.ATTACHMENT, attachment);
        return relay(connection, out);
      } catch (IOException e) {
        throw new IOException(
            "the connection to the gateway was lost before `" + request.name() + "` ended", e);
      }
    }
  }

  private static int relay(ControlConnection connection, OutputStream out) throws IOException {
    while (true) {
      ControlConnection.ControlFrame frame = connection.receive();
      if (frame.tag() == ControlConnection.EXIT) {
        return Byte.toUnsignedInt(frame.content().get());
      }
      OutputStream stream = frame.tag() == ControlConnection.ERR ? System.err : out;
      stream.write(frame.bytes());
      if (stream instanceof PrintStream terminal && terminal.checkError()) {
        // The reader of our output, such as `head`, has closed the pipe.
        return 1;
      }
    }
  }

  private static ControlConnection connect(GatewayHome home) throws CommandException, IOException {
    String notRunning = "no gateway is running in " + home.root();
    try {
      if (HostFiles.POSIX) {
        Files.readAttributes(ControlSocket.path(home), BasicFileAttributes.class);
      }
    } catch (AccessDeniedException e) {
      throw new CommandException(
          "only the owner of " + home.root() + ", or root, may command its gateway; try sudo");
    } catch (NoSuchFileException e) {
      throw new NotRunningException(notRunning);
    }
    try {
      return new ControlConnection(ControlSocket.connect(home));
    } catch (IOException e) {
      throw new NotRunningException(notRunning + " (" + CommandException.explain(e) + ")");
    }
  }
}
