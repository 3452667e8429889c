package io.ferrule.itests.console;

import static io.ferrule.itests.console.Browser.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import io.ferrule.itests.BundleBuilder;
import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.Program;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The routes and their guards, and the stock pages that change a gateway. */
class RoutesIT {
  private static final int PORT = FreePort.next();
  private static final String SECRET = "ptp-s3cret";
  private static final String FORMULA = "=1+\"<b>\"";
  private static final String CHILLER = "pid=io.ferrule.bacnet.ptp&name=chiller";
  private static final String FORM = "application/x-www-form-urlencoded";
  private static final Map<String, ?> WRITE = Map.of("point", "chiller/set", "value", 11);

  @RegisterExtension static final Gateway GATEWAY = new Gateway();
  private static ConsoleHttpClient client;

  /** Taken before later frames push the call, with its password, out of the ring. */
  private static String firstFrames;

  @BeforeAll
  static void start() {
    int line = FreePort.next();
    GATEWAY
        .console(PORT)
        .configure("io.ferrule.port-end", "device = listen://127.0.0.1:" + line)
        .configure("io.ferrule.port-line", "device = tcp://127.0.0.1:" + line)
        .configure(
            "io.ferrule.simulator.chiller-plant",
            "port = end",
            "frozen = true",
            "password = " + SECRET)
        .configure(
            "io.ferrule.bacnet.ptp-chiller",
            "port = line",
            "table = c.csv",
            "instance = 1001",
            "interval = 10min",
            "password = " + SECRET)
        .table(
            "c.csv", "name,address,type,access", "set,AO1,real,rw", "\"=1+\"\"<b>\"\"\",AI1,real,r")
        .configure(
            "io.ferrule.bacnet.server-bms", "instance = 9", "bind = 127.0.0.1:" + FreePort.next())
        .start();
    client = ConsoleHttpClient.of(GATEWAY, PORT);
    eventually(() -> assertThat(client.get("ferrule/health.json").statusCode()).isEqualTo(200));
    eventually(() -> assertThat(setpoint()).contains("good"));
    firstFrames = client.get("ferrule/trace.json?port=line").body();
  }

  private static String setpoint() {
    return client.get("ferrule/point.json?name=chiller/set").body();
  }

  @Test
  void theStartUpMessageSaysWhereThePasswordIs() throws IOException {
    Path file = GATEWAY.home().resolve("etc/console.password");
    assertThat(GATEWAY.awaitLog("The console is at"))
        .contains("127.0.0.1:" + PORT, "admin", "" + file);
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ferrule",
        "ferrule/overview.json",
        "ferrule/points.json",
        "ferrule/trace.json?port=line",
        "ferrule/table.csv?name=c.csv",
        "ferrule/export.zip",
        "ferrule/history.json",
        "ferrule/forms.json",
        "ferrule/serial.json",
        "ferrule/metrics.txt",
        "ferrule/pages/app.js",
        "ferrule/instance.json?" + CHILLER,
        "bundles",
        "configMgr"
      })
  void nothingIsShownWithoutTheLogin(String path) {
    assertThat(client.get(path).statusCode()).isEqualTo(200);
    for (String login :
        List.of("", "admin:admin", "admin:", "root:" + ConsoleHttpClient.password(GATEWAY))) {
      assertThat(client.as(login).get(path).statusCode()).as(login).isEqualTo(401);
    }
  }

  @Test
  void aWriteNeedsTheLoginAPostAndTheConsolesOwnPage() {
    byte[] json = "{\"point\":\"chiller/set\",\"value\":11}".getBytes(UTF_8);
    assertThat(
            List.of(
                client.as("").post("write.json", WRITE),
                client.get("ferrule/write.json?point=chiller/set&value=11"),
                client.post("write.json", WRITE, "Origin", "http://other.example"),
                client.post("write.json", WRITE, "Sec-Fetch-Site", "same-site"),
                client.post("ferrule/write.json", "text/plain", json)))
        .extracting(HttpResponse::statusCode)
        .containsExactly(401, 405, 403, 403, 415);
    assertThat(GATEWAY.logLines("simulated plant took")).noneMatch(line -> line.contains("= 11"));

    assertThat(client.post("write.json", WRITE, "Origin", client.site()).body())
        .contains("confirmed");
    GATEWAY.awaitLog("simulated plant took analog-output:1 = 11");
  }

  @Test
  void theStockPagesAreGuardedToo() {
    String change = "apply=true&propertylist=address&address=off";
    String page = "configMgr/io.ferrule.console";
    assertThat(client.get(page + "?post=true&" + change).statusCode()).isEqualTo(403);
    assertThat(client.post(page, FORM, change.getBytes(UTF_8), "Origin", "null").statusCode())
        .isEqualTo(403);
    assertThat(GATEWAY.read("etc/io.ferrule.console.cfg")).doesNotContain("off");
  }

  @Test
  void thePageRunsOnlyItsOwnFiles() {
    HttpResponse<String> page = client.get("ferrule");
    assertThat(page.headers().firstValue("Content-Security-Policy").orElse(""))
        .contains("default-src 'self'", "frame-ancestors 'none'");
    assertThat(page.body())
        .startsWith("<!DOCTYPE html>")
        .endsWith("</html>\n")
        .doesNotContain("jquery", "://");
  }

  @ParameterizedTest
  @ValueSource(strings = {"../console.password", "../../x.csv", "..\\x.csv", "a/b.csv"})
  void aTablesNameCannotLeaveItsFolder(String name) {
    String password = ConsoleHttpClient.password(GATEWAY);
    assertThat(client.get("ferrule/table.csv?name=" + name.replace("\\", "%5C")).body())
        .contains("without a folder");
    assertThat(client.apply(Map.of("do", "save-table", "name", name, "text", "x")).statusCode())
        .isEqualTo(422);
    assertThat(ConsoleHttpClient.password(GATEWAY)).isEqualTo(password);
    assertThat(GATEWAY.home().resolve("x.csv")).doesNotExist();
  }

  @Test
  void anUploadThatIsTooLargeIsRefusedUnread() throws IOException {
    assertThat(
            client
                .apply(Map.of("do", "save-table", "name", "big.csv", "text", "x".repeat(9 << 20)))
                .body())
        .contains("\"acceptable\":false", "larger than");
    String login = Base64.getEncoder().encodeToString(client.login().getBytes(UTF_8));
    for (var upload : Map.of("ferrule/apply.json", 12 << 20, "bundles", 23 << 20).entrySet()) {
      try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), PORT)) {
        socket.setSoTimeout((int) Program.PATIENCE.toMillis());
        String head =
            "POST /system/console/%s HTTP/1.1\r\nHost: 127.0.0.1\r\nAuthorization: Basic %s\r\n"
                + "Content-Type: application/json\r\nContent-Length: %d\r\n\r\n{";
        socket
            .getOutputStream()
            .write(head.formatted(upload.getKey(), login, upload.getValue()).getBytes(UTF_8));
        assertThat(socket.getInputStream().readNBytes(12)).asString().isEqualTo("HTTP/1.1 413");
      }
    }
  }

  @Test
  void aNameThatLooksLikeAFormulaIsGuardedAndSurvivesTheWayBack() {
    String table = client.get("ferrule/table.csv?name=c.csv").body();
    assertThat(table).contains("\"'=1+\"\"<b>\"\"\",AI1");
    assertThat(
            client
                .apply(
                    Map.of(
                        "do", "save-table", "name", "c.csv", "text", table + "more,AI2,real,r\n"))
                .statusCode())
        .isEqualTo(200);
    eventually(
        () ->
            assertThat(client.json("points.json").getAsJsonObject().getAsJsonArray("points"))
                .extracting(point -> point.getAsJsonObject().get("name").getAsString())
                .contains("chiller/" + FORMULA, "chiller/more"));
  }

  @Test
  void passwordsAreShownNowhereAndExportedOnlyOnRequest() throws IOException {
    for (String route : List.of("overview.json", "instance.json?" + CHILLER, "history.json")) {
      assertThat(client.get("ferrule/" + route).body()).contains("chiller").doesNotContain(SECRET);
    }
    assertThat(firstFrames).contains("**").doesNotContain(SECRET, "70 74 70 2D");
    assertThat(client.get("ferrule/export.zip?passwords=true").statusCode()).isEqualTo(400);
    assertThat(exported(false)).contains("instance = 1001").doesNotContain(SECRET);
    assertThat(exported(true)).contains(SECRET).doesNotContain(ConsoleHttpClient.password(GATEWAY));
    assertThat(GATEWAY.log()).doesNotContain(SECRET, ConsoleHttpClient.password(GATEWAY));
  }

  private static String exported(boolean passwords) throws IOException {
    String answer = client.post("export.json", Map.of("passwords", passwords)).body();
    String base64 = JsonParser.parseString(answer).getAsJsonObject().get("base64").getAsString();
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    try (ZipInputStream zip =
        new ZipInputStream(new ByteArrayInputStream(Base64.getDecoder().decode(base64)))) {
      while (zip.getNextEntry() != null) {
        zip.transferTo(all);
      }
    }
    return all.toString(UTF_8);
  }

  @Test
  void aServersOwnFilesAreOffered() {
    String server = "pid=io.ferrule.bacnet.server&name=bms";
    assertThat(client.get("ferrule/instance.json?" + server).body()).contains("\"id\":\"ede\"");
    HttpResponse<String> sheet = client.get("ferrule/download.bin?id=ede&" + server);
    assertThat(sheet.headers().firstValue("Content-Disposition").orElse(""))
        .startsWith("attachment");
    assertThat(sheet.body()).contains("chiller/set");
  }

  @Test
  void prometheusOwnParserReadsTheMetrics(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("m"), client.get("ferrule/metrics.txt?values=true").body());
    String script =
        """
        import sys
        from prometheus_client.parser import text_string_to_metric_families as parse
        for family in parse(open(sys.argv[1], encoding="utf-8").read()):
            for it in family.samples:
                print(family.type, it.name, it.labels.get("point", it.labels.get("name")), it.value)
        """;
    assertThat(Program.run("/usr/bin/python3", "-c", script, "" + file).succeeded().output())
        .contains(
            "gauge ferrule_point_value " + FORMULA + " 1.5",
            "counter ferrule_port_sent_total line");
  }

  @Test
  void felixsOwnExecutorRunsTheHealthChecks() {
    GATEWAY.configure(
        "org.apache.felix.hc.core.impl.servlet.HealthCheckExecutorServlet",
        "servletPath = /system/health");
    ConsoleHttpClient outside =
        new ConsoleHttpClient(
            client.http(), client.site() + "/system/health.json?tags=ferrule&x=", "");
    eventually(
        () ->
            assertThat(outside.get("").body())
                .contains(
                    "Ferrule configuration",
                    "Ferrule ports",
                    "Ferrule devices",
                    "Ferrule servers"));
    GATEWAY.delete("etc/org.apache.felix.hc.core.impl.servlet.HealthCheckExecutorServlet.cfg");
    eventually(() -> assertThat(outside.get("").statusCode()).isEqualTo(404));
  }

  @Test
  void theStockConfigurationPageAddsChangesAndDeletesAPort() {
    String device = "listen://127.0.0.1:" + FreePort.next();
    String add =
        "apply=true&factoryPid=io.ferrule.port&propertylist=name,device&name=extra&device="
            + device;
    HttpResponse<String> made =
        client.post(
            "configMgr/%5BTemporary%20PID%20replaced%20by%20real%20PID%20upon%20save%5D",
            FORM, add.getBytes(UTF_8));
    assertThat(made.statusCode()).isEqualTo(302);
    eventually(() -> assertThat(extraPort()).contains(device, "\"standing\":\"running\""));

    String pid = made.headers().firstValue("Location").orElseThrow().replaceAll(".*/", "");
    String edit =
        "apply=true&propertylist=name,device,clients.max&name=extra&clients.max=3&device=" + device;
    client.post("configMgr/" + pid, FORM, edit.getBytes(UTF_8));
    eventually(() -> assertThat(extraPort()).contains("\"clients.max\":\"3\""));
    assertThat(GATEWAY.read("etc/io.ferrule.port-extra.cfg")).contains("clients.max = 3");

    client.post("configMgr/" + pid, FORM, "apply=true&delete=true".getBytes(UTF_8));
    eventually(() -> assertThat(extraPort()).contains("there is no"));
  }

  private static String extraPort() {
    return client.get("ferrule/instance.json?pid=io.ferrule.port&name=extra").body();
  }

  @Test
  void theStockUploadReplacesARunningBundleAndItIsKept(@TempDir Path workshop) throws IOException {
    Path jar =
        BundleBuilder.copyOf(Gateway.bundle("cm4"), workshop)
            .header("Bundle-Version", "9.0.0")
            .entry("OSGI-INF/mark.txt", "second")
            .save();
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    String part = "--cut\r\nContent-Disposition: form-data; name=\"%s\"%s\r\n\r\n";
    body.writeBytes((part.formatted("action", "") + "install\r\n").getBytes(UTF_8));
    body.writeBytes((part.formatted("refreshPackages", "") + "refresh\r\n").getBytes(UTF_8));
    body.writeBytes(part.formatted("bundlefile", "; filename=\"cm4.jar\"").getBytes(UTF_8));
    body.writeBytes(Files.readAllBytes(jar));
    body.writeBytes("\r\n--cut--\r\n".getBytes(UTF_8));
    assertThat(
            client
                .post("bundles", "multipart/form-data; boundary=cut", body.toByteArray())
                .statusCode())
        .isLessThan(400);

    eventually(
        () -> {
          assertThat(client.get("bundles/io.ferrule.cm4.json").body())
              .contains("\"version\":\"9.0.0\"", "\"state\":\"Active\"");
          assertThat(client.get("ferrule/forms.json").body()).contains("\"io.ferrule.cm4\"");
          assertThat(GATEWAY.home().resolve("data/updates"))
              .isDirectoryContaining("glob:**/io.ferrule.cm4@*.jar");
        });
  }
}
