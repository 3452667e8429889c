package io.ferrule.config.testing;

import io.ferrule.api.config.Kind.Role;
import io.ferrule.api.config.Problem;
import io.ferrule.config.admin.AdministrationService;
import io.ferrule.config.admin.OfflineGatewayAccess;
import io.ferrule.config.files.EtcFiles;
import io.ferrule.config.files.HomeFolders;
import io.ferrule.config.model.ConfigSnapshot;
import io.ferrule.config.plan.ConfigPlanner;
import io.ferrule.config.plan.KindHandle;
import io.ferrule.config.run.LastGoodStore;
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
public final class TestHome {
  public static final String PORT = "io.ferrule.port";
  public static final String METER = "io.ferrule.meter";
  public static final String SLAVE = "io.ferrule.slave";

  public final HomeFolders home;
  public final FakeKind ports = new FakeKind(PORT, Role.PORT);
  public final FakeKind meters = new FakeKind(METER, Role.DEVICE);
  public final FakeKind slaves = new FakeKind(SLAVE, Role.SERVER);
  public final List<KindHandle> kinds =
      new ArrayList<>(
          List.of(new KindHandle(ports, 1), new KindHandle(meters, 2), new KindHandle(slaves, 3)));

  public TestHome(Path folder) {
    home = HomeFolders.at(folder);
  }

  /** A meter on the port field, which a slave serves on the port scada. */
  public TestHome withPlant() throws IOException {
    return cfg("port-field", "# To the roof", "device = /dev/a")
        .cfg("port-scada", "device = /dev/b")
        .cfg("meter-m1", "port = field", "table = meter.csv", "password = hunter2")
        .cfg("slave-s1", "port = scada", "table = scada.csv")
        .table("meter.csv", "power", "energy")
        .table("scada.csv", "m1/power");
  }

  public TestHome cfg(String kindAndName, String... lines) throws IOException {
    return write("io.ferrule." + kindAndName + ".cfg", lines);
  }

  public TestHome table(String name, String... lines) throws IOException {
    return write("tables/" + name, lines);
  }

  public TestHome write(String path, String... lines) throws IOException {
    Path file = home.etc().resolve(path);
    Files.createDirectories(file.getParent());
    Files.write(file, List.of(lines));
    return this;
  }

  public Path cfgFile(String kindAndName) {
    return home.etc().resolve("io.ferrule." + kindAndName + ".cfg");
  }

  public ConfigSnapshot snapshot() {
    return new EtcFiles(home).read();
  }

  public AdministrationService administration() {
    return new AdministrationService(home, new OfflineGatewayAccess(home, () -> kinds));
  }

  /** Stores the last good configurations, as a run of the gateway would. */
  public TestHome runOnce() {
    try (LastGoodStore store = new LastGoodStore(home.lastGood())) {
      store.keep(new ConfigPlanner(home, store.all()).planAndReport(snapshot(), kinds).lastGood());
    }
    return this;
  }

  /** Every file below etc, hidden ones too. */
  public Map<String, String> files() throws IOException {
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
  public List<String> brief(List<Problem> problems) {
    return problems.stream().map(problem -> brief(problem.toString())).toList();
  }

  String brief(String text) {
    return text.replace(home.etc() + "/", "");
  }

  /** What it prints, then {@code exit N}. */
  public List<String> run(ToolProvider command, String... args) {
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text);
    int status = command.run(out, out, args);
    return brief(text + "exit " + status).lines().toList();
  }
}
