package io.ferrule.runtime.command;

import io.ferrule.runtime.control.ControlServer;
import io.ferrule.runtime.framework.BundleStore;
import io.ferrule.runtime.framework.FelixContainer;
import io.ferrule.runtime.framework.FrameworkProperties;
import io.ferrule.runtime.framework.HomeUpdateStore;
import io.ferrule.runtime.host.CommandException;
import io.ferrule.runtime.host.DaemonThreads;
import io.ferrule.runtime.host.GatewayHome;
import io.ferrule.runtime.host.HostFiles;
import io.ferrule.runtime.host.Installation;
import io.ferrule.runtime.host.StopSignals;
import io.ferrule.runtime.host.TempFolders;
import io.ferrule.runtime.option.HomeOption;
import io.ferrule.updater.framework.StartGroup;
import io.ferrule.updater.swap.BundleUpdater;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.logging.Logger;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs a gateway: locks its home, boots the framework, and shuts it down on a signal. */
@Command(name = "run", description = "Runs the gateway, until Ctrl-C or SIGTERM.")
public final class RunCommand implements Callable<Integer> {
  private static final Logger LOG = Logger.getLogger(RunCommand.class.getName());
  private static final int STOP_SECONDS = 20;

  @Mixin private final HomeOption homeOption = new HomeOption();
  private final CountDownLatch stop = new CountDownLatch(1);

  @Option(names = "--no-console", description = "Leaves out the web server, and saves its memory.")
  private boolean noConsole;

  /** Warnings wait here until the log has started. */
  private final List<String> warnings = new ArrayList<>();

  /**
   * Parses {@code run --home DIR} without picocli, which is slow to load. Empty for other forms.
   */
  public static Optional<RunCommand> parseUsualForm(List<String> args) {
    if (args.size() != 3
        || !args.subList(0, 2).equals(List.of("run", "--home"))
        || args.get(2).startsWith("-")) {
      return Optional.empty();
    }
    RunCommand command = new RunCommand();
    try {
      command.homeOption.set(Path.of(args.get(2)));
    } catch (InvalidPathException leftToPicocli) {
      return Optional.empty();
    }
    return Optional.of(command);
  }

  @Override
  public Integer call()
      throws CommandException, IOException, BundleException, InterruptedException {
    GatewayHome home = homeOption.get();
    StopSignals.onStop(this::askToStop);
    FileChannel homeLock = home.lock();
    try (homeLock;
        ControlServer control = new ControlServer(home)) {
      Path scratch = scratch(home);
      try {
        listen(control);
        run(home, scratch, control);
      } finally {
        discard(scratch);
      }
    }
    return 0;
  }

  private void listen(ControlServer control) {
    try {
      control.listen();
    } catch (IOException e) {
      warnings.add("Commands cannot reach this gateway: " + CommandException.explain(e));
    }
  }

  private void run(GatewayHome home, Path scratch, ControlServer control)
      throws IOException, BundleException, InterruptedException {
    Installation installation = Installation.current();
    BundleStore store = new BundleStore(installation, home, warnings::add);
    store.deleteObsolete();
    warnOfRoot(home);
    FelixContainer container =
        new FelixContainer(FrameworkProperties.forRun(installation, home, scratch, warnings::add));
    container.boot(store, warnings::add);
    warnings.forEach(LOG::warning);
    store.bundles().stream().filter(store::isUpdate).forEach(f -> LOG.info("Kept update: " + f));
    if (HostFiles.list(home.etc()).stream().allMatch(file -> file.endsWith("console.password"))) {
      LOG.warning(home.etc() + " is empty; `ferrule init` writes a configuration to start from");
    }
    awaitConfiguration(container);
    if (!noConsole) {
      container.bootWeb(store, LOG::warning);
    }

    try (BundleUpdater updater =
        new BundleUpdater(container.running(), new HomeUpdateStore(home, store), scratch)) {
      control.started(container, updater);
      watch(container);
      LOG.info(Installation.release() + " is running in " + home.root());
      stop.await();
      control.stopping();
      LOG.info("Ferrule is stopping");
    }
    container.shutDown();
  }

  private void warnOfRoot(GatewayHome home) throws IOException {
    String owner = Files.getOwner(home.data()).getName();
    if (HostFiles.ROOT && !owner.equals("root")) {
      warnings.add(
          "%s belongs to %s, who cannot change what root writes there; run the gateway as %s"
              .formatted(home.data(), owner, owner));
    }
  }

  /** An empty folder for the framework's cache and other files that last for one run. */
  private Path scratch(GatewayHome home) throws IOException {
    Path cache = home.data().resolve("cache");
    HostFiles.delete(cache);
    if (TempFolders.hasSpace(home.data())) {
      return HostFiles.privateFolder(cache);
    }
    warnings.add("The disk of " + home.data() + " is full; changes and logs may not be saved");
    return TempFolders.create("ferrule-");
  }

  /** Windows keeps a loaded native library; the next start deletes it. */
  private static void discard(Path scratch) throws IOException {
    if (HostFiles.POSIX) {
      HostFiles.delete(scratch);
    }
  }

  /** Waits until the configuration is applied. Its errors are logged, so the output is dropped. */
  private static void awaitConfiguration(FelixContainer container) {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    for (Bundle bundle : container.running().bundles()) {
      if (StartGroup.of(bundle) == StartGroup.CONFIG) {
        container.command(
            "settled", List.of(String.valueOf(bundle.getBundleId())), nowhere, nowhere);
      }
    }
  }

  /** The web console or the shell can stop the framework too. The process must then end. */
  private void watch(FelixContainer container) {
    DaemonThreads.start(
        "ferrule-watch",
        () -> {
          try {
            container.awaitStop();
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
          }
          stop.countDown();
        });
  }

  private void askToStop() {
    stop.countDown();
    CompletableFuture.delayedExecutor(STOP_SECONDS, TimeUnit.SECONDS, Runnable::run)
        .execute(
            () -> {
              System.err.println("ferrule: not stopped after " + STOP_SECONDS + " s; giving up");
              Runtime.getRuntime().halt(1);
            });
  }
}
