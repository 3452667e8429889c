package io.ferrule.runtime.control;

import io.ferrule.internal.update.BundleUpdates.UpdateOutcome;
import io.ferrule.internal.user.CurrentUser;
import io.ferrule.runtime.framework.FelixContainer;
import io.ferrule.runtime.host.CommandException;
import io.ferrule.runtime.host.DaemonThreads;
import io.ferrule.runtime.host.GatewayHome;
import io.ferrule.updater.swap.BundleUpdater;
import java.io.Closeable;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.OptionalInt;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Serves the commands that arrive on a home's socket, each on its own thread. While the gateway
 * starts, a command waits. It is dropped if its client leaves meanwhile, so that no write is made
 * after its user has given up.
 */
public final class ControlServer implements Closeable {
  /** The request that updates a bundle to its previous version. */
  public static final String GO_BACK = "update --back";

  private static final Logger LOG = Logger.getLogger(ControlServer.class.getName());
  private static final int MAX_CLIENTS = 16;
  private static final Duration START_WAIT = Duration.ofMinutes(2);

  private final GatewayHome home;
  private final Semaphore clientSlots = new Semaphore(MAX_CLIENTS);
  private @Nullable BoundSocket listener;
  private volatile @Nullable RunningGateway target;
  private volatile boolean stopping;
  private final CountDownLatch startEnded = new CountDownLatch(1);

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
    startEnded.countDown();
  }

  public void stopping() {
    stopping = true;
    startEnded.countDown();
  }

  private RunningGateway target(PrintWriter err) throws CommandException, InterruptedException {
    if (!startEnded.await(1, TimeUnit.SECONDS)) {
      err.println("ferrule: waiting for the gateway in " + home.root() + " to start");
      err.flush();
      if (!startEnded.await(START_WAIT.toSeconds(), TimeUnit.SECONDS)) {
        throw new CommandException(
            "the gateway has not started after "
                + START_WAIT.toMinutes()
                + " minutes; see its log");
      }
    }
    RunningGateway present = target;
    if (stopping || present == null) {
      throw new CommandException("the gateway in " + home.root() + " is stopping");
    }
    return present;
  }

  private void accept(ServerSocketChannel channel) {
    while (channel.isOpen()) {
      clientSlots.acquireUninterruptibly();
      try {
        SocketChannel client = channel.accept();
        ControlConnection connection = new ControlConnection(client);
        DaemonThreads.start(
            "ferrule-command", () -> ClientUser.runAs(client, () -> serve(connection)));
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
        interruptWhenClientLeaves(connection);
        RunningGateway gateway = target(err);
        status =
            request.name().equals("update") || request.name().equals(GO_BACK)
                ? update(gateway.updater(), request, attachment, out)
                : delegate(gateway.container(), request, out, err);
      } catch (CommandException e) {
        err.println("ferrule: " + e.getMessage());
      } catch (RuntimeException | LinkageError e) {
        LOG.log(Level.SEVERE, "The command `" + request.name() + "` failed", e);
        err.println("ferrule: `" + request.name() + "` failed: " + e);
      }
      connection.send(ControlConnection.EXIT, new byte[] {(byte) status});
    } catch (IOException | InterruptedException e) {
      LOG.log(Level.FINE, "A command's client left early", e);
    } finally {
      clientSlots.release();
    }
  }

  /** The update goes on if the client leaves: it must be finished or rolled back. */
  private static int update(
      BundleUpdater updater, ControlRequest request, byte[] jar, PrintWriter out)
      throws CommandException, InterruptedException {
    String subject = String.join(" ", request.args());
    UpdateOutcome outcome =
        request.name().equals(GO_BACK)
            ? updater.goBack(subject, "", CurrentUser.shellOrigin())
            : updater.update(subject, jar, CurrentUser.shellOrigin());
    if (!outcome.updated()) {
      throw new CommandException(outcome.message());
    }
    out.println(outcome.message());
    return 0;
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
    stopping();
    if (listener != null) {
      listener.channel().close();
      Files.deleteIfExists(listener.file());
    }
  }
}
