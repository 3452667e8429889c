package io.ferrule.runtime.control;

import java.io.IOException;
import java.nio.channels.SocketChannel;
import java.security.PrivilegedAction;
import javax.security.auth.Subject;
import jdk.net.ExtendedSocketOptions;

/** Runs a command as the user at the other end of the socket, whose name the kernel gives. */
final class ClientUser {
  private ClientUser() {}

  @SuppressWarnings("removal")
  static void runAs(SocketChannel client, Runnable command) {
    Subject subject = new Subject();
    try {
      subject.getPrincipals().add(client.getOption(ExtendedSocketOptions.SO_PEERCRED).user());
    } catch (IOException | UnsupportedOperationException | NoClassDefFoundError e) {
      // Windows does not tell, nor does a Java without the module jdk.net. The log then names the
      // gateway's own user.
      command.run();
      return;
    }
    PrivilegedAction<Boolean> action =
        () -> {
          command.run();
          return true;
        };
    Subject.doAs(subject, action);
  }
}
