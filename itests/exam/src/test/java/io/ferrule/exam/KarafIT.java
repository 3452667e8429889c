package io.ferrule.exam;

import static org.junit.Assert.assertTrue;
import static org.ops4j.pax.exam.CoreOptions.systemTimeout;
import static org.ops4j.pax.exam.CoreOptions.vmOption;
import static org.ops4j.pax.exam.karaf.options.KarafDistributionOption.configureConsole;
import static org.ops4j.pax.exam.karaf.options.KarafDistributionOption.editConfigurationFilePut;
import static org.ops4j.pax.exam.karaf.options.KarafDistributionOption.karafDistributionConfiguration;
import static org.ops4j.pax.exam.karaf.options.KarafDistributionOption.keepRuntimeFolder;
import static org.ops4j.pax.exam.karaf.options.KarafDistributionOption.logLevel;
import static org.ops4j.pax.exam.karaf.options.KarafDistributionOption.replaceConfigurationFile;

import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.inject.Inject;
import org.apache.karaf.shell.api.console.SessionFactory;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.ops4j.pax.exam.Configuration;
import org.ops4j.pax.exam.ExamFactory;
import org.ops4j.pax.exam.Option;
import org.ops4j.pax.exam.junit.PaxExam;
import org.ops4j.pax.exam.karaf.container.internal.KarafTestContainerFactory;
import org.ops4j.pax.exam.karaf.options.LogLevelOption.LogLevel;
import org.ops4j.pax.exam.util.Filter;
import org.osgi.framework.BundleContext;
import org.osgi.service.cm.ConfigurationAdmin;

/** Stock Karaf with no network: the kar in deploy/, and a Felix home's own files in etc/. */
@RunWith(PaxExam.class)
@ExamFactory(KarafTestContainerFactory.class)
public class KarafIT {
  private static final String MAVEN = "etc/org.ops4j.pax.url.mvn.cfg";
  private static final String LOGIN = "tester:secret";

  @Inject private BundleContext context;

  @Inject
  @Filter(timeout = 120_000)
  private ConfigurationAdmin admin;

  @Inject
  @Filter(timeout = 120_000)
  private SessionFactory sessions;

  @Configuration
  public Option[] configuration() {
    // Pax Exam pipes this to Karaf, and would take the bytes with which Failsafe ends the JVM.
    System.setIn(InputStream.nullInputStream());
    String karaf = System.getProperty("karaf.version");
    String kar = "ferrule-" + System.getProperty("ferrule.version") + "-karaf.kar";
    List<Option> options = new ArrayList<>();
    options.add(
        karafDistributionConfiguration(
                BuildOutput.target().resolve("dependency/apache-karaf.tar.gz").toUri().toString(),
                "Karaf",
                karaf)
            .unpackDirectory(BuildOutput.target().resolve("karaf").toFile())
            .useDeployFolder(false));
    options.add(keepRuntimeFolder());
    options.add(logLevel(LogLevel.INFO));
    options.add(systemTimeout(Waiting.PATIENCE.multipliedBy(2).toMillis()));
    options.add(configureConsole().ignoreLocalConsole().ignoreRemoteShell());
    options.add(
        editConfigurationFilePut(
            MAVEN,
            "org.ops4j.pax.url.mvn.repositories",
            BuildOutput.target().resolve("repository").toUri() + "@id=central"));
    options.add(
        editConfigurationFilePut(
            MAVEN, "org.ops4j.pax.url.mvn.localRepository", "${karaf.data}/repository"));
    options.add(
        replaceConfigurationFile(
            "deploy/" + kar, BuildOutput.root().resolve("features/target/" + kar).toFile()));
    options.add(
        editConfigurationFilePut("etc/users.properties", "tester", "secret,admin,manager,viewer"));
    Path home = BuildOutput.chillerHome();
    for (Path file : BuildOutput.files(home.resolve("etc"), "")) {
      options.add(replaceConfigurationFile(home.relativize(file).toString(), file.toFile()));
    }
    jvmOptions(karaf).forEach(option -> options.add(vmOption(option)));
    return options.toArray(Option[]::new);
  }

  @Test
  public void theKarRunsTheMainJobAndKarafsOwnCommandsChangeIt() throws Exception {
    KarafShell shell = new KarafShell(sessions);
    ChillerScenario.awaitTimeoutBit(1, true);
    shell.run("feature:install ferrule-simulator ferrule-webconsole");
    ChillerScenario.startPlant(admin);

    ChillerScenario.readAndCommand();
    ChillerScenario.swapWhilePolling(
        context, bundle -> shell.run("bundle:update " + bundle.getBundleId()));

    assertTrue(shell.run("ferrule:status").contains("chiller"));
    assertTrue(shell.run("ferrule:points chiller").contains("9.5"));
    BacnetScenario.serveAndRead(admin);
    useTheConsole();
    new KarafUpdateScenario(context, shell, LOGIN).run();
    BackupScenario backup = new BackupScenario(context, admin, LOGIN);
    String export = backup.export();
    changeTheUnit(shell);
    backup.spoilAndImport(export);
    new RolesScenario(context, sessions).run();
    new ProtocolsScenario(context, bundle -> shell.run("bundle:update " + bundle.getBundleId()))
        .run(admin, Path.of(context.getProperty("karaf.etc")));
  }

  private static void useTheConsole() throws Exception {
    Waiting.until(
        true, () -> WebConsoleClient.get("ferrule/overview.json", LOGIN).contains("chiller"));
    String page = WebConsoleClient.get("ferrule", LOGIN);
    assertTrue(page, page.startsWith("200 <!DOCTYPE html>") && !page.contains("jquery"));
    assertTrue(WebConsoleClient.get("ferrule/pages/app.js", LOGIN).startsWith("200 "));
    assertTrue(WebConsoleClient.get("ferrule/forms.json", LOGIN).contains("offline.after"));
    String log = WebConsoleClient.get("ferrule/log.json", LOGIN);
    assertTrue(log, log.contains("\"level\":\"info\""));
    assertTrue(WebConsoleClient.get("ferrule/pages/manual/README.md", LOGIN).startsWith("200 # "));
    assertTrue(
        WebConsoleClient.post("ferrule/preview.json", LOGIN, "{\"changes\":[]}")
            .startsWith("200 "));
    assertTrue(WebConsoleClient.get("ferrule/overview.json", "tester:wrong").startsWith("401 "));
  }

  private void changeTheUnit(KarafShell shell) throws Exception {
    Path file =
        BuildOutput.files(Path.of(context.getProperty("karaf.etc")), ".cfg").stream()
            .filter(cfg -> cfg.getFileName().toString().startsWith("io.ferrule.modbus.slave-"))
            .findFirst()
            .orElseThrow();
    String pid = file.getFileName().toString().replace(".cfg", "").replaceFirst("-", "~");
    shell.run("config:property-set -p " + pid + " unit 7");
    ChillerScenario.awaitTimeoutBit(7, false);
    assertTrue(Files.readAllLines(file).contains("unit = 7"));

    shell.run("config:property-set -p " + pid + " unit seven");
    Path log = Path.of(context.getProperty("karaf.log"), "karaf.log");
    Waiting.until(
        true,
        () ->
            Files.readAllLines(log).stream()
                .anyMatch(line -> line.contains(file + ":") && line.contains("seven")));
    ChillerScenario.awaitTimeoutBit(7, false);
  }

  /** Pax Exam does not use Karaf's start script, which sets these. */
  private static List<String> jvmOptions(String karaf) {
    String specs = "=lib/endorsed/org.apache.karaf.specs.";
    return List.of(
        "-XX:+UseSerialGC",
        "-XX:TieredStopAtLevel=1",
        "--add-reads=java.xml=java.logging",
        "--add-exports=java.base/org.apache.karaf.specs.locator=java.xml,ALL-UNNAMED",
        "--patch-module=java.base" + specs + "locator-" + karaf + ".jar",
        "--patch-module=java.xml" + specs + "java.xml-" + karaf + ".jar",
        "--add-opens=java.base/java.security=ALL-UNNAMED",
        "--add-opens=java.base/java.net=ALL-UNNAMED",
        "--add-opens=java.base/java.lang=ALL-UNNAMED",
        "--add-opens=java.base/java.util=ALL-UNNAMED",
        "--add-opens=java.naming/javax.naming.spi=ALL-UNNAMED",
        "--add-opens=java.rmi/sun.rmi.transport.tcp=ALL-UNNAMED",
        "--add-exports=java.base/sun.net.www.protocol.file=ALL-UNNAMED",
        "--add-exports=java.base/sun.net.www.protocol.jar=ALL-UNNAMED",
        "--add-exports=java.rmi/sun.rmi.registry=ALL-UNNAMED",
        "--add-exports=jdk.naming.rmi/com.sun.jndi.url.rmi=ALL-UNNAMED");
  }
}
