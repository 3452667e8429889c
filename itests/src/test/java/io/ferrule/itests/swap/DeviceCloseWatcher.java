package io.ferrule.itests.swap;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Function;
import java.nio.file.Path;
import java.util.List;

/** Detects when any process closes one of these serial devices, however briefly. */
final class DeviceCloseWatcher implements AutoCloseable {
  private static final int NONBLOCK_AND_CLOEXEC = 0x800 | 0x80000;
  private static final int ANY_CLOSE = 0x08 | 0x10;

  private final int inotify = call("inotify_init1", NONBLOCK_AND_CLOEXEC);

  DeviceCloseWatcher(List<Path> devices) {
    for (Path device : devices) {
      assertThat(call("inotify_add_watch", inotify, device.toString(), ANY_CLOSE)).isPositive();
    }
  }

  /** Whether one was closed since this was last asked. */
  boolean sawClose() {
    byte[] events = new byte[4096];
    return call("read", inotify, events, (long) events.length) > 0;
  }

  @Override
  public void close() {
    call("close", inotify);
  }

  private static int call(String function, Object... args) {
    return Function.getFunction("c", function).invokeInt(args);
  }
}
