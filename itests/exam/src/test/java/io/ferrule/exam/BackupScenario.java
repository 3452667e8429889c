package io.ferrule.exam;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.cm.ConfigurationListener;

/** Export and import through the console, while FileInstall works on the same files. */
final class BackupScenario {
  private static final String SLAVE = "io.ferrule.modbus.slave";
  private static final String SERVER = "io.ferrule.bacnet.server";
  private static final String MARKER = "org.example.marker";

  private final BundleContext context;
  private final ConfigurationAdmin admin;
  private final String login;

  BackupScenario(BundleContext context, ConfigurationAdmin admin, String login) {
    this.admin = admin;
    this.context = context;
    this.login = login;
  }

  /** An export of the gateway, some of whose configurations have no file. */
  String export() throws IOException {
    String answer = WebConsoleClient.post("ferrule/export.json", login, "{}");
    Matcher base64 = Pattern.compile("\"base64\":\"([^\"]+)\"").matcher(answer);
    assertTrue(answer, base64.find());
    return base64.group(1).replace("\\u003d", "=");
  }

  /** Deletes and adds, then puts all back. */
  void spoilAndImport(String export) throws Exception {
    Map<String, String> exported = filesIn(export);
    assertEquals(
        List.of(
            "io.ferrule.bacnet.ptp-chiller.cfg",
            "io.ferrule.bacnet.server-building.cfg",
            "io.ferrule.modbus.slave-chiller.cfg",
            "io.ferrule.port-field.cfg",
            "io.ferrule.port-modbus.cfg",
            "io.ferrule.port-plant.cfg",
            "io.ferrule.simulator.chiller-plant.cfg",
            "tables/chiller-modbus.csv",
            "tables/chiller.csv",
            "tables/numbers-building.csv"),
        List.copyOf(exported.keySet()));

    apply(
        "{'do':'delete','pid':'io.ferrule.simulator.chiller','name':'plant'},"
            + "{'do':'add','pid':'io.ferrule.port','name':'spare one',"
            + "'keys':{'device':'listen://127.0.0.1:15021'}}");
    Waiting.until(List.of(), () -> pidsOf("io.ferrule.simulator.chiller"));
    Waiting.until(true, () -> pidsOf("io.ferrule.port").contains("io.ferrule.port~spare one"));
    awaitListeners();

    apply("{'do':'import','mode':'replace-all','base64':'" + export + "'}");
    Waiting.until(List.of(SERVER + "~building"), () -> pidsOf(SERVER));
    Waiting.until(1, () -> pidsOf("io.ferrule.simulator.chiller").size());
    Waiting.until(3, () -> pidsOf("io.ferrule.port").size());
    Waiting.until(
        "1", () -> admin.getConfiguration(SLAVE + "~chiller", "?").getProperties().get("unit"));
    ChillerScenario.awaitTimeoutBit(1, false);
    BacnetScenario.read();
    Waiting.until(exported, () -> filesIn(export()));
    Path etc = Path.of(context.getProperty("karaf.etc"));
    assertTrue(Files.notExists(etc.resolve("io.ferrule.port-spare one.cfg")));
    assertTrue(Files.exists(etc.resolve("org.apache.karaf.features.cfg")));
  }

  /** FileInstall saves a file when it hears of its configuration, and events keep their order. */
  private void awaitListeners() throws Exception {
    AtomicBoolean heard = new AtomicBoolean();
    ConfigurationListener listener =
        event -> heard.compareAndSet(false, event.getPid().equals(MARKER));
    ServiceRegistration<?> registration =
        context.registerService(ConfigurationListener.class, listener, null);
    admin.getConfiguration(MARKER, "?").update(FrameworkUtil.asDictionary(Map.of("key", "value")));
    Waiting.until(true, heard::get);
    registration.unregister();
  }

  private void apply(String changes) throws IOException {
    String answer =
        WebConsoleClient.post(
            "ferrule/apply.json", login, ("{'changes':[" + changes + "]}").replace('\'', '"'));
    assertTrue(answer, answer.startsWith("200 "));
  }

  private List<String> pidsOf(String factory) throws Exception {
    Configuration[] all = admin.listConfigurations("(service.factoryPid=" + factory + ")");
    try {
      return all == null ? List.of() : Arrays.stream(all).map(Configuration::getPid).toList();
    } catch (IllegalStateException deletedMeanwhile) {
      return pidsOf(factory);
    }
  }

  private static Map<String, String> filesIn(String export) throws IOException {
    Map<String, String> files = new TreeMap<>();
    try (ZipInputStream zip =
        new ZipInputStream(new ByteArrayInputStream(Base64.getDecoder().decode(export)))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        if (!entry.getName().equals("ferrule-export.properties")) {
          files.put(
              entry.getName().replaceFirst("^etc/", ""), new String(zip.readAllBytes(), UTF_8));
        }
      }
    }
    return files;
  }
}
