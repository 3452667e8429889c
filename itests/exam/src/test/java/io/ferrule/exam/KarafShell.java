package io.ferrule.exam;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.security.PrivilegedExceptionAction;
import java.util.stream.Stream;
import javax.security.auth.Subject;
import org.apache.karaf.jaas.boot.principal.RolePrincipal;
import org.apache.karaf.jaas.boot.principal.UserPrincipal;
import org.apache.karaf.shell.api.console.Session;
import org.apache.karaf.shell.api.console.SessionFactory;

/** Karaf's shell, as one user has it. */
final class KarafShell {
  private final SessionFactory sessions;
  private final Subject subject = new Subject();

  KarafShell(SessionFactory sessions) {
    this(sessions, "tester", "admin", "manager", "viewer");
  }

  KarafShell(SessionFactory sessions, String user, String... roles) {
    this.sessions = sessions;
    subject.getPrincipals().add(new UserPrincipal(user));
    Stream.of(roles).forEach(role -> subject.getPrincipals().add(new RolePrincipal(role)));
  }

  /** Runs a line, and gives all that it printed. */
  String run(String line) throws Exception {
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    PrintStream out = new PrintStream(output, true);
    PrivilegedExceptionAction<Object> action =
        () -> {
          try (Session session = sessions.create(InputStream.nullInputStream(), out, out)) {
            return session.execute(line);
          }
        };
    Object result = Subject.doAs(subject, action);
    return output + (result == null ? "" : result.toString());
  }
}
