package io.ferrule.runtime.control;

import io.ferrule.runtime.framework.FelixContainer;
import io.ferrule.runtime.host.CommandException;
import io.ferrule.runtime.host.DaemonThreads;
import io.ferrule.runtime.host.GatewayHome;
import io.ferrule.runtime.update.BundleUpdater;
import java.io.Closeable;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.OptionalInt;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Serves the commands that arrive on a home's socket, each on its own thread. While the gateway
 * starts or stops it refuses them: a queued write could run after its client had given up.
 */
public final class ControlServer implements Closeable {
  private static final Logger LOG = Logger.getLogger(ControlServer.class.getName());
  private static final int MAX_CLIENTS = 16;

  private final GatewayHome home;
  private final Semaphore clientSlots = new Semaphore(MAX_CLIENTS);
  private @Nullable BoundSocket listener;
  private volatile @Nullable RunningGateway target;
  private volatile boolean stopping;

  private record BoundSocket(ServerSocketChannel channel, Path file) {}

  private record RunningGateway(FelixContainer container, BundleUpdater updater) {}

  public ControlServer(GatewayHome home) {
    this.home = home;
  }

  public void listen() throws IOException {
    ServerSocketChannel channel = ControlSocket.listen(home);
    listener = new BoundSocket(channel, ControlSocket.path(home));
    DaemonThreads.start("ferrule-control", () -> accept(channel));
  }

  /** Starts to accept commands. */
  public void started(FelixContainer container, BundleUpdater updater) {
    target = new RunningGateway(container, updater);
  }

  public void stopping() {
    stopping = true;
  }

  private RunningGateway target() throws CommandException {
    RunningGateway present = target;
    if (stopping || present == null) {
      String state = stopping ? "stopping" : "still starting; try again in a moment";
      throw new CommandException("the gateway in " + home.root() + " is " + state);
    }
    return present;
  }

  private void accept(ServerSocketChannel channel) {
    while (channel.isOpen()) {
      clientSlots.acquireUninterruptibly();
      try {
        ControlConnection connection = new ControlConnection(channel.accept());
        DaemonThreads.start("ferrule-command", () -> serve(connection));
      } catch (IOException e) {
        // The socket is closed, or the process has run out of file descriptors.
        clientSlots.release();
        LockSupport.parkNanos(Duration.ofMillis(200).toNanos());
      }
    }
  }

  private void serve(ControlConnection connection) {
    try (connection) {
      ControlRequest request = ControlRequest.decode(connection.receive(ControlConnection.REQUEST));
      byte[] attachment = connection.receive(ControlConnection.ATTACHMENT);
      PrintWriter out = connection.writer(ControlConnection.OUT);
      PrintWriter err = connection.writer(ControlConnection.ERR);
      int status = 1;
      try {
        RunningGateway gateway = target();
        if (request.name().equals("update")) {
          // It goes on if the client leaves: an update must be finished or rolled back.
          out.println(gateway.updater().update(String.join(" ", request.args()), attachment));
          status = 0;
        } else {
          interruptWhenClientLeaves(connection);
          status = delegate(gateway.container(), request, out, err);
        }
      } catch (CommandException e) {
        err.println("ferrule: " + e.getMessage());
      } catch (RuntimeException | LinkageError e) {
        LOG.log(Level.SEVERE, "The command `" + request.name() + "` failed", e);
        err.println("ferrule: `" + request.name() + "` failed: " + e);
      }
      connection.send(ControlConnection.EXIT, new byte[] {(byte) status});
    } catch (IOException e) {
      LOG.log(Level.FINE, "A command's client left early", e);
    } finally {
      clientSlots.release();
    }
  }

  private static int delegate(
      FelixContainer container, ControlRequest request, PrintWriter out, PrintWriter err)
      throws CommandException {
    OptionalInt status = container.command(request.name(), request.args(), out, err);
    return status.orElseThrow(
        () ->
            new CommandException(
                "there is no command `" + request.name() + "`; see `ferrule --help`"));
  }

  /** A client sends nothing after its request, so this read ends only when the client leaves. */
  private static void interruptWhenClientLeaves(ControlConnection connection) {
    Thread command = Thread.currentThread();
    DaemonThreads.start(
        "ferrule-client",
        () -> {
          try {
            connection.receive();
          } catch (IOException e) {
            LOG.log(Level.FINEST, "A command's connection ended", e);
          }
          command.interrupt();
        });
  }

  @Override
  public void close() throws IOException {
    if (listener != null) {
      listener.channel().close();
      Files.deleteIfExists(listener.file());
    }
  }
}
