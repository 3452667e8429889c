package io.ferrule.exam;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.PrivilegedActionException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.karaf.shell.api.console.SessionFactory;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.ServiceRegistration;

/** Each command and each kind of route with each of Karaf's roles, and whom the log names. */
final class RolesScenario {
  private static final String SETPOINT = "chiller/CH-1 Chilled Water Setpoint";
  private static final List<String> ROLES =
      List.of("guest", "viewer", "operator", "manager", "admin");
  private static final Set<String> LOOKING =
      Set.of("status", "check", "points", "read", "trace", "port");
  private static final Set<String> OPERATING = Set.of("write", "release", "discover");

  private final BundleContext context;
  private final SessionFactory sessions;

  RolesScenario(BundleContext context, SessionFactory sessions) {
    this.context = context;
    this.sessions = sessions;
  }

  /** A command that the ACL has never heard of. */
  public static final class LaterCommand {
    public void later(String... args) {}
  }

  void run() throws Exception {
    ServiceRegistration<?> later =
        context.registerService(
            Object.class,
            new LaterCommand(),
            FrameworkUtil.asDictionary(
                Map.of(
                    "osgi.command.scope",
                    "ferrule",
                    "osgi.command.function",
                    new String[] {"later"})));
    try {
      eachCommandWithEachRole();
    } finally {
      later.unregister();
    }
    writeAndChange();
    useTheConsole();
  }

  private Set<String> commands() throws InvalidSyntaxException {
    Set<String> names = new TreeSet<>();
    for (ServiceReference<?> service :
        context.getAllServiceReferences(null, "(osgi.command.scope=ferrule)")) {
      names.addAll(List.of((String[]) service.getProperty("osgi.command.function")));
    }
    return names;
  }

  private void eachCommandWithEachRole() throws Exception {
    assertTrue(commands().containsAll(LOOKING) && commands().containsAll(OPERATING));
    for (String command : commands()) {
      String least =
          LOOKING.contains(command) ? "viewer" : OPERATING.contains(command) ? "operator" : "admin";
      needs(least, "ferrule:" + command + " --help");
    }
    needs("operator", "write --help");
    needs("viewer", "ferrule:port");
    needs("viewer", "ferrule:port plant");
    needs("admin", "ferrule:port plant clients.max=7");
    needs("admin", "ferrule:port ['plant' 'clients.max=7']");
  }

  private void needs(String least, String line) throws Exception {
    for (String role : ROLES) {
      assertEquals(
          role + ": " + line, ROLES.indexOf(role) >= ROLES.indexOf(least), mayRun(role, line));
    }
  }

  /** A command that fails with a message of its own has been let through. */
  private boolean mayRun(String role, String line) throws Exception {
    try {
      shell(role).run(line);
      return true;
    } catch (PrivilegedActionException | RuntimeException e) {
      String failure = e.toString();
      return !failure.contains("CommandNotFoundException")
          && !failure.contains("SecurityException");
    }
  }

  private KarafShell shell(String role) {
    return new KarafShell(sessions, "a-" + role, role);
  }

  private void writeAndChange() throws Exception {
    ChillerScenario.awaitTimeoutBit(1, false);
    assertFalse(mayRun("viewer", "ferrule:write '" + SETPOINT + "' 7"));
    assertTrue(shell("operator").run("ferrule:write '" + SETPOINT + "' 8").contains("confirmed"));
    awaitLog("write from shell a-operator: " + SETPOINT + " = 8");
    assertFalse(log().contains("write from shell a-viewer"));
    awaitLog("port plant: changed by shell a-admin");

    new KarafShell(sessions, "li", "manager").run("bundle:update io.ferrule.cm4");
    awaitLog(": updated by shell li");
  }

  private void useTheConsole() throws Exception {
    Files.writeString(
        Path.of(context.getProperty("karaf.etc"), "users.properties"),
        "\nvi = secret,viewer\nop = secret,viewer,operator\nma = secret,viewer,manager\n",
        StandardOpenOption.APPEND);
    new KarafShell(sessions).run("config:property-set -p org.apache.karaf.webconsole role viewer");
    awaitLog("configuration org.apache.karaf.webconsole: changed by shell tester");
    Waiting.until(
        true, () -> WebConsoleClient.get("ferrule/metrics.txt", "vi:secret").startsWith("200 "));

    String write = "{\"point\": \"" + SETPOINT + "\", \"value\": 9}";
    assertEquals("403 200 200 200", statuses("write.json", write));
    assertEquals("403 403 403 200", statuses("apply.json", "{\"changes\": []}"));
    awaitLog("write from console op@127.0.0.1: " + SETPOINT + " = 9");
  }

  private static String statuses(String route, String json) throws Exception {
    StringBuilder statuses = new StringBuilder();
    for (String user : List.of("vi", "op", "ma", "tester")) {
      statuses.append(WebConsoleClient.post("ferrule/" + route, user + ":secret", json), 0, 4);
    }
    return statuses.toString().strip();
  }

  private void awaitLog(String text) throws Exception {
    Waiting.until(text, () -> log().contains(text) ? text : "no such line");
  }

  private String log() throws Exception {
    return Files.readString(Path.of(context.getProperty("karaf.log"), "karaf.log"));
  }
}
