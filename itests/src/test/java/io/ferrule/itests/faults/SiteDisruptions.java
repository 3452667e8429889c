package io.ferrule.itests.faults;

import io.ferrule.itests.ControlSocketClient;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.faults.SoakConfigWriter.ServerUnderTest;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;

/** Disrupts whole ports, devices, files and bundles. */
final class SiteDisruptions {
  private static final List<String> CORE_BUNDLES =
      List.of("points", "transport", "polling", "config");
  private static final String APPLIED = "applied";

  private final FaultSoakSite site;
  private final SoakConfigWriter files;
  private final Random random;
  private final Set<FieldDevice> mirrored = new HashSet<>();
  private int lap;

  SiteDisruptions(FaultSoakSite site, long seed) {
    this.site = site;
    this.files = site.files;
    this.random = new Random(seed);
  }

  /**
   * Pulls each cable, kills each device, swaps each bundle and makes each kind of edit. The lines
   * are disrupted in parallel; swaps and edits run one after another.
   */
  void lap() {
    lap++;
    WorkerThreads workers = new WorkerThreads();
    site.cables.forEach(
        (name, cable) -> {
          List<Runnable> disruptions = new ArrayList<>();
          int millis = random.nextInt(1000);
          disruptions.add(() -> unplug(name, cable, millis));
          site.lines.stream()
              .filter(line -> line.name().equals(name))
              .flatMap(line -> line.devices.stream())
              .forEach(device -> disruptions.add(() -> kill(device)));
          workers.once(name, inRandomOrder(disruptions, 4000));
        });
    List<Runnable> changes = new ArrayList<>(edits());
    Stream.of(
            Stream.of(DriverUnderTest.values()).map(driver -> driver.bundle),
            Stream.of(ServerUnderTest.values()).map(server -> server.bundle).distinct(),
            CORE_BUNDLES.stream())
        .flatMap(bundles -> bundles)
        .forEach(bundle -> changes.add(() -> swap(bundle)));
    workers.once("changes", inRandomOrder(changes, 500));
    workers.finish();
  }

  /** In random order, each after a random pause. */
  private Runnable inRandomOrder(List<Runnable> steps, int longestPause) {
    Collections.shuffle(steps, random);
    int[] pauses = random.ints(steps.size(), 0, longestPause).toArray();
    return () -> {
      for (int i = 0; i < pauses.length; i++) {
        WorkerThreads.pause(pauses[i]);
        steps.get(i).run();
      }
    };
  }

  private void unplug(String name, PortCable cable, int millis) {
    cable.unplug();
    WorkerThreads.pause(millis);
    cable.replug();
    site.statistics.count("ports pulled", name);
  }

  /** It stays dead until no server gives its values any more. */
  void kill(FieldDevice device) {
    device.dead = true;
    long since = System.nanoTime();
    site.await(
        () ->
            site.masters.stream()
                .filter(master -> !master.refusedSince(device.first, since))
                .map(master -> master.name() + " to be refused the values of dead " + device.name)
                .toList());
    device.dead = false;
    site.statistics.count("devices killed", device.name);
  }

  void swap(String bundle) {
    try {
      ControlSocketClient.send(site.gateway.home(), Gateway.bundle(bundle)).succeeded();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    site.statistics.count("bundles swapped", bundle);
  }

  private List<Runnable> edits() {
    FieldLine line = pick(site.lines);
    FieldDevice device = pick(line.devices);
    List<FieldDevice> tabled =
        site.devices.stream().filter(d -> d.driver != DriverUnderTest.CM4).toList();
    FieldDevice moved = pick(tabled);
    FieldDevice corrupted = pick(tabled);
    ServerUnderTest server = pick(List.of(ServerUnderTest.values()));
    String port = pick(List.copyOf(site.cables.keySet()));
    String file = SoakConfigWriter.pidAndName(device);
    int interval = FaultSoakSite.INTERVAL_MILLIS + 1 + lap % 100;
    return List.of(
        () -> edit("interval", file, APPLIED, () -> files.device(line, device, interval)),
        () -> {
          String path = "etc/" + file + ".cfg";
          String text = site.gateway.read(path);
          edit("device deleted", file, "removed", () -> site.gateway.delete(path));
          edit("device added", file, APPLIED, () -> site.gateway.write(path, text.strip()));
        },
        () -> {
          boolean same = mirrored.contains(corrupted);
          String bad = "bad,nowhere,float32,1,r,";
          edit(
              "bad table",
              SoakConfigWriter.pidAndName(corrupted),
              "refused",
              () -> files.table(corrupted, !same, bad));
          mirror(corrupted);
        },
        () -> mirror(moved),
        () -> edit("server table", server.pidAndName(), APPLIED, () -> files.table(server, lap)),
        () -> {
          String name = site.cables.get(port).device();
          String text = site.gateway.read("etc/io.ferrule.port-" + port + ".cfg");
          int baud =
              text.contains("baud = " + FaultSoakSite.BAUD)
                  ? FaultSoakSite.BAUD / 2
                  : FaultSoakSite.BAUD;
          edit("baud", "io.ferrule.port-" + port, APPLIED, () -> files.port(port, name, baud));
        });
  }

  void mirror(FieldDevice device) {
    boolean now = mirrored.add(device) || !mirrored.remove(device);
    edit(
        "addresses moved",
        SoakConfigWriter.pidAndName(device),
        APPLIED,
        () -> files.table(device, now));
  }

  /** Makes an edit, and waits until the log has its result. */
  private void edit(String sort, String pidAndName, String verdict, Runnable change) {
    String line = pidAndName + ".cfg: " + verdict;
    int before = site.gateway.log().length();
    change.run();
    site.await(() -> site.gateway.log().indexOf(line, before) < 0 ? List.of(line) : List.of());
    site.statistics.count("edits", sort);
  }

  private <T> T pick(List<T> list) {
    return list.get(random.nextInt(list.size()));
  }
}
