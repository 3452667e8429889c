package io.ferrule.itests.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.ferrule.itests.FreePort;
import io.ferrule.itests.Gateway;
import io.ferrule.itests.GatewayLogs;
import io.ferrule.itests.Mbpoll;
import io.ferrule.itests.Program;
import io.ferrule.itests.ProgramResult;
import io.ferrule.testkit.NullModem;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The archive and the Debian package, away from the checkout. */
class PackagingIT {
  private static final boolean ROOT = "root".equals(System.getProperty("user.name"));
  private static final int OWNER = 61_001;
  private static final int STRANGER = 61_002;

  @TempDir Path folder;

  @Test
  void theArchiveRunsReadOnlyFromAFolderWithSpacesAsAnOrdinaryUserWithOnlyAJre() throws Exception {
    assumeTrue(ROOT, "only root can become other users");
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
    Path installation = Files.createDirectory(folder.resolve("Program Files (é) 100%"));
    Path home = Files.createDirectory(folder.resolve("my home"));
    run("tar", "-xzf", built(".tar.gz"), "--strip-components=1", "-C", installation);
    run("chmod", "-R", "a-w", installation);
    run("chown", OWNER, home);
    Files.createSymbolicLink(folder.resolve("ferrule"), installation.resolve("bin/ferrule"));
    Path jlink = Path.of(System.getProperty("java.home"), "bin", "jlink");
    run(jlink, "--add-modules", "java.se,jdk.unsupported", "--output", folder.resolve("a jre"));

    try (NullModem line = new NullModem(folder.resolve("gateway"), folder.resolve("master"))) {
      run("chown", OWNER, line.a());
      String field = "listen://127.0.0.1:" + FreePort.next();
      Program.run(as(OWNER, "init", "ppi", "--field", field, "--modbus", line.a().toString()))
          .succeeded();
      Files.writeString(
          home.resolve("etc/tables/modbus.csv"), "point,address,type\nplc/timeout,discrete:0,bool");
      Program.run(as(OWNER, "check")).succeeded();

      try (Program gateway = new Program(as(OWNER, "run"))) {
        gateway.awaitLine(" is running in ", 1);
        Mbpoll master = Mbpoll.rtu(line.b().toString());
        await()
            .atMost(Program.PATIENCE)
            .untilAsserted(() -> assertThat(master.discretes(0, 1)).containsExactly(true));

        String jar = installation.resolve("bundles/ferrule-ppi.jar").toString();
        // Not even a home that was opened to all lets another user in.
        run("chmod", "a+rx", home, home.resolve("data"));
        assertThat(Program.run(as(STRANGER, "update", jar)).exited(1).output())
            .contains("only the owner");
        assertThat(gateway.lines("Updated")).isEmpty();
        Program.run(as(OWNER, "update", jar)).succeeded();
        assertThat(GatewayLogs.significant(gateway.stop().succeeded().output()))
            .doesNotContain("ERROR", "Exception");
      }
    }
  }

  private ProcessBuilder as(int user, String... args) {
    List<String> line = new ArrayList<>(List.of("setpriv", "--reuid=" + user, "--regid=" + user));
    line.addAll(List.of("--clear-groups", folder.resolve("ferrule").toString()));
    line.addAll(List.of(args));
    ProcessBuilder builder = new ProcessBuilder(line).directory(folder.toFile());
    builder.environment().clear();
    builder.environment().put("PATH", "/usr/bin:/bin");
    builder.environment().put("JAVA_HOME", folder.resolve("a jre").toString());
    builder.environment().put("FERRULE_HOME", folder.resolve("my home").toString());
    return builder;
  }

  @Test
  void theDebianPackageInstallsUpgradesAndPurgesTheService() throws Exception {
    assumeTrue(
        ROOT && Program.run("unshare", "--mount", "--net", "true").exit() == 0,
        "it is installed in namespaces, which only root can make");
    Path script = Gateway.ROOT.resolve("itests/src/test/sh/debian-package.sh");

    ProgramResult result = run("unshare", "--mount", "--net", "sh", script, built(".deb"), folder);

    assertThat(result.output().lines().filter(line -> line.startsWith("> ")))
        .containsExactly(
            "> installed: enabled",
            "> groups: ferrule dialout",
            "> home: ferrule 750",
            "> unit: no complaints",
            "> files from init: ferrule",
            "> check: passed",
            "> upgraded after disabling: disabled",
            "> left by purge: /var/lib/ferrule/data/bacnet-server /var/lib/ferrule/etc");
  }

  @Test
  void systemdRatesTheUnitAsWellConfined() {
    Path unit = Gateway.DISTRIBUTION.resolve("systemd/ferrule.service");

    assertThat(
            run("systemd-analyze", "security", "--offline=true", "--threshold=25", unit).output())
        .contains("Overall exposure level");
  }

  @Test
  void theWindowsScriptHasTheLineEndsThatCmdNeeds() throws IOException {
    assertThat(Files.readString(Gateway.DISTRIBUTION.resolve("bin/ferrule.cmd")))
        .contains("io.ferrule.runtime.Main %*\r\n")
        .doesNotContainPattern("[^\r]\n");
  }

  @Test
  void shellcheckPassesEveryScript() throws IOException {
    List<Object> line = new ArrayList<>(List.of("shellcheck", "--severity=warning"));
    line.add("--source-path=" + Gateway.ROOT);
    for (String top : List.of(".ci", "itests", "runtime")) {
      try (Stream<Path> files = Files.walk(Gateway.ROOT.resolve(top))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          if (!Gateway.ROOT.relativize(file).toString().matches(".*/(target|node_modules)/.*")
              && isShell(file)) {
            line.add(file);
          }
        }
      }
    }
    assertThat(line).contains(Gateway.ROOT.resolve("runtime/src/main/dist/bin/ferrule"));
    run(line.toArray());
  }

  private static boolean isShell(Path file) throws IOException {
    try (var in = Files.newInputStream(file)) {
      return new String(in.readNBytes(24), StandardCharsets.US_ASCII)
          .matches("(?s)#!(/bin/|/usr/bin/env )(ba)?sh\n.*");
    }
  }

  private static Path built(String ending) throws IOException {
    try (Stream<Path> all = Files.list(Gateway.ROOT.resolve("runtime/target"))) {
      return all.filter(file -> file.toString().endsWith(ending)).findFirst().orElseThrow();
    }
  }

  private static ProgramResult run(Object... words) {
    return Program.run(Stream.of(words).map(String::valueOf).toArray(String[]::new)).succeeded();
  }
}
