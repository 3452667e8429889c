package io.ferrule.config;

import io.ferrule.api.config.Kind.Role;
import io.ferrule.api.config.Problem;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/** A home in a temporary folder, with a kind of each role. */
final class TestHome {
  static final String PORT = "io.ferrule.port";
  static final String METER = "io.ferrule.meter";
  static final String SLAVE = "io.ferrule.slave";

  final Home home;
  final FakeKind ports = new FakeKind(PORT, Role.PORT);
  final FakeKind meters = new FakeKind(METER, Role.DEVICE);
  final FakeKind slaves = new FakeKind(SLAVE, Role.SERVER);
  final List<KindHandle> kinds =
      new ArrayList<>(
          List.of(new KindHandle(ports, 1), new KindHandle(meters, 2), new KindHandle(slaves, 3)));

  TestHome(Path folder) {
    home = Home.at(folder);
  }

  /** A meter on the port field, which a slave serves on the port scada. */
  TestHome withPlant() throws IOException {
    return cfg("port-field", "# To the roof", "device = /dev/a")
        .cfg("port-scada", "device = /dev/b")
        .cfg("meter-m1", "port = field", "table = meter.csv", "password = hunter2")
        .cfg("slave-s1", "port = scada", "table = scada.csv")
        .table("meter.csv", "power", "energy")
        .table("scada.csv", "m1/power");
  }

  TestHome cfg(String kindAndName, String... lines) throws IOException {
    return write("io.ferrule." + kindAndName + ".cfg", lines);
  }

  TestHome table(String name, String... lines) throws IOException {
    return write("tables/" + name, lines);
  }

  TestHome write(String path, String... lines) throws IOException {
    Path file = home.etc().resolve(path);
    Files.createDirectories(file.getParent());
    Files.write(file, List.of(lines));
    return this;
  }

  Path cfgFile(String kindAndName) {
    return home.etc().resolve("io.ferrule." + kindAndName + ".cfg");
  }

  Snapshot snapshot() {
    return new Etc(home).read();
  }

  Desk desk() {
    return new Desk(home, new OfflineSite(home, () -> kinds));
  }

  /** Leaves in data what a run of the gateway would. */
  TestHome runOnce() {
    try (Store store = new Store(home.lastGood())) {
      store.keep(new Planner(home, store.all()).planAndReport(snapshot(), kinds).lastGood());
    }
    return this;
  }

  /** Every file below etc, hidden ones too. */
  Map<String, String> files() throws IOException {
    Map<String, String> files = new TreeMap<>();
    if (Files.exists(home.etc())) {
      try (Stream<Path> all = Files.walk(home.etc())) {
        for (Path file : all.filter(Files::isRegularFile).toList()) {
          files.put(
              home.etc().relativize(file).toString(),
              Files.readString(file, StandardCharsets.ISO_8859_1));
        }
      }
    }
    return files;
  }

  /** As printed, without the path of etc. */
  List<String> brief(List<Problem> problems) {
    return problems.stream().map(problem -> brief(problem.toString())).toList();
  }

  String brief(String text) {
    return text.replace(home.etc() + "/", "");
  }

  /** What it prints, then {@code exit N}. */
  List<String> run(ToolProvider command, String... args) {
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text);
    int status = command.run(out, out, args);
    return brief(text + "exit " + status).lines().toList();
  }
}
