package io.ferrule.runtime.host;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;

/**
 * Catches the signals that ask a process to end. A shutdown hook would run at the same time as
 * jSerialComm's, which closes the ports before the drivers have disconnected.
 */
public final class StopSignals {

  private StopSignals() {}

  /** Reflective, since the compiler's warning about sun.misc.Signal cannot be suppressed. */
  public static void onStop(Runnable action) throws CommandException {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      MethodHandle run =
          MethodHandles.publicLookup()
              .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
              .bindTo(action);
      Object proxy =
          MethodHandleProxies.asInterfaceInstance(
              handler, MethodHandles.dropArguments(run, 0, signal));
      for (String name : HostFiles.POSIX ? List.of("TERM", "INT", "HUP") : List.of("TERM", "INT")) {
        signal
            .getMethod("handle", signal, handler)
            .invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
      }
    } catch (ReflectiveOperationException e) {
      throw new CommandException(
          "this Java cannot catch signals; it needs the module jdk.unsupported, and no -Xrs");
    }
  }
}
