package io.ferrule.itests.console;

import static io.ferrule.itests.console.Browser.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What each role may do in the distribution, and whom the log names. */
class RolesIT {
  private static final int PORT = FreePort.next();
  private static final List<String> ROLES = List.of("viewer", "operator", "admin");
  private static final String PASSWORD = "open-sesame";
  private static final String SHELL = "shell " + System.getProperty("user.name");

  @RegisterExtension static final Gateway GATEWAY = new Gateway();
  private static ConsoleHttpClient admin;

  @BeforeAll
  static void start() {
    int line = FreePort.next();
    GATEWAY
        .console(PORT)
        .configure("io.ferrule.port-end", "device = listen://127.0.0.1:" + line)
        .configure("io.ferrule.port-line", "device = tcp://127.0.0.1:" + line)
        .configure("io.ferrule.simulator.chiller-plant", "port = end", "frozen = true")
        .configure(
            "io.ferrule.bacnet.ptp-chiller", "port = line", "table = c.csv", "instance = 1001")
        .table("c.csv", "name,address,type,access", "set,AO1,real,rw")
        .start();
    admin = ConsoleHttpClient.of(GATEWAY, PORT);
    eventually(
        () -> assertThat(admin.get("ferrule/point.json?name=chiller/set").body()).contains("good"));
    for (String role : ROLES) {
      Map<String, String> user = Map.of("name", "an-" + role, "role", role, "password", PASSWORD);
      byte[] json = new Gson().toJson(user).getBytes(UTF_8);
      assertThat(admin.post("ferrule-users/add.json", "application/json", json).statusCode())
          .isEqualTo(200);
    }
  }

  private static ConsoleHttpClient as(String role) {
    return admin.as("an-" + role + ":" + PASSWORD);
  }

  @ParameterizedTest
  @CsvSource({
    "GET, ferrule, viewer",
    "GET, ferrule/pages/app.js, viewer",
    "GET, ferrule/overview.json, viewer",
    "GET, ferrule/points.json, viewer",
    "GET, ferrule/health.json, viewer",
    "GET, ferrule/metrics.txt, viewer",
    "GET, ferrule/log.json, operator",
    "GET, ferrule/export.zip, admin",
    "POST, ferrule/refresh.json, viewer",
    "POST, ferrule/write.json, operator",
    "POST, ferrule/release.json, operator",
    "POST, ferrule/try.json, operator",
    "POST, ferrule/discover.json, operator",
    "POST, ferrule/export.json, admin",
    "POST, ferrule/preview.json, admin",
    "POST, ferrule/apply.json, admin",
    "POST, ferrule/trial-start.json, admin",
    "GET, ferrule/drivers.json, viewer",
    "POST, ferrule/update.json, admin",
    "POST, ferrule/go-back.json, admin",
    "POST, ferrule-users/password.json, viewer",
    "GET, ferrule-users/list.json, admin",
    "POST, ferrule-users/add.json, admin",
    "POST, ferrule-users/edit.json, admin",
    "POST, ferrule-users/delete.json, admin",
    "GET, bundles, viewer",
    "GET, bundles/1.json, viewer",
    "GET, res/lib/support.js, viewer",
    "POST, bundles/1, admin",
    "GET, configMgr, admin",
    "GET, status-Configurations.txt, admin",
    "GET, services, admin",
    "GET, vmstat, admin"
  })
  void eachPathNeedsItsRole(String method, String path, String least) {
    for (String role : ROLES) {
      HttpResponse<String> answer =
          method.equals("GET")
              ? as(role).get(path)
              : as(role).post(path, "application/json", "{}".getBytes(UTF_8));
      if (ROLES.indexOf(role) < ROLES.indexOf(least)) {
        assertThat(answer.statusCode() + " " + answer.body())
            .startsWith("403")
            .contains("needs the role " + least);
      } else {
        assertThat(answer.statusCode()).as(role).isNotIn(401, 403, 404, 429);
      }
    }
  }

  @Test
  void onlyTheOperatorsWriteReachesThePlant() {
    as("viewer").post("write.json", Map.of("point", "chiller/set", "value", 11));
    as("operator").post("write.json", Map.of("point", "chiller/set", "value", 12));

    assertThat(GATEWAY.awaitLog("write from console an-operator@127.0.0.1")).contains("12");
    assertThat(GATEWAY.logLines("simulated plant took")).noneMatch(line -> line.contains("= 11"));
  }

  @Test
  void theLogNamesWhoImportedAndWhoUploaded() throws IOException {
    String export =
        new Gson()
            .fromJson(admin.post("export.json", Map.of()).body(), Map.class)
            .get("base64")
            .toString();
    as("admin")
        .apply(
            Map.of(
                "do",
                "save-table",
                "name",
                "c.csv",
                "text",
                "name,address,type,access\nset,AO1,real,rw\nin,AI1,real,r\n"));
    GATEWAY.awaitLog("changed by console an-admin@127.0.0.1");
    as("admin").apply(Map.of("do", "import", "base64", export, "mode", "overwrite"));
    GATEWAY.awaitLog("changed by import, console an-admin@127.0.0.1");

    ByteArrayOutputStream form = new ByteArrayOutputStream();
    String part = "--cut-here\r\nContent-Disposition: form-data; name=";
    form.writeBytes(
        (part
                + "\"action\"\r\n\r\ninstall\r\n"
                + part
                + "\"bundlefile\"; filename=\"cm4.jar\"\r\n\r\n")
            .getBytes(UTF_8));
    form.writeBytes(Files.readAllBytes(Gateway.DISTRIBUTION.resolve("bundles/ferrule-cm4.jar")));
    form.writeBytes("\r\n--cut-here--\r\n".getBytes(UTF_8));
    as("admin").post("bundles", "multipart/form-data; boundary=cut-here", form.toByteArray());
    GATEWAY.awaitLog("POST /bundles upload cm4.jar by console an-admin@127.0.0.1");
    assertThat(GATEWAY.log())
        .contains("user an-viewer: added with the role viewer by console admin@")
        .doesNotContain(PASSWORD);
  }

  @Test
  void theLogNamesTheUserOfEitherShell() {
    GATEWAY.command("write", "chiller/set", "8").succeeded();
    GATEWAY
        .command("shell", "write chiller/set 9; port end clients.max=7; update io.ferrule.ppi")
        .succeeded();

    assertThat(GATEWAY.read("data/log/ferrule.log"))
        .contains(
            "write from " + SHELL + ": chiller/set = 8",
            "write from " + SHELL + ": chiller/set = 9",
            "changed by " + SHELL,
            "updated by " + SHELL);
  }

  @Test
  void anAdminAddsAUserWhoSeesOnlyWhatTheyMayDoAndChangesTheirPassword(@TempDir Path folder) {
    String console = admin.site() + "/system/console/ferrule";
    try (Browser browser = new Browser(folder)) {
      browser.logIn(console, ConsoleHttpClient.password(GATEWAY));
      browser.click("header .user");
      browser.press("Add a user");
      browser.type("dialog [name=name]", "maria");
      browser.type("dialog [name=password]", PASSWORD);
      browser.type("dialog [name=repeat]", "mistyped");
      browser.click("dialog .primary");
      browser.see("dialog", "The two new passwords differ");
      browser.type("dialog [name=repeat]", PASSWORD);
      browser.click("dialog .primary");
      browser.see("main table", "maria");
      browser.screenshot("users");
      assertThat(browser.errors()).isEmpty();
    }
    try (Browser browser = new Browser(folder.resolve("maria"))) {
      browser.logIn(console, "maria", PASSWORD);
      browser.open("setup");
      browser.see("main", "chiller");
      assertThat(browser.text("body")).doesNotContain("Add a", "Edit", "Backup", "Upload");
      browser.open("backup");
      browser.see("main", "This page needs the role admin");
      browser.click("header .user");
      browser.press("Change password…");
      browser.type("dialog [name=current]", PASSWORD);
      browser.type("dialog [name=password]", "her own secret");
      browser.type("dialog [name=repeat]", "her own secret");
      browser.click("dialog .primary");
      browser.see("main", "Your password is changed");
    }
    assertThat(admin.as("maria:" + PASSWORD).get("ferrule/user.json").statusCode()).isEqualTo(401);
    assertThat(admin.as("maria:her own secret").get("ferrule/user.json").body()).contains("viewer");
  }
}
