package io.ferrule.bacnet.server.device;

import io.ferrule.bacnet.server.layout.ServedDevice;
import io.ferrule.bacnet.server.layout.ServerLayout;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The server's devices, and whether each may answer requests and send its own. */
public final class ActiveDevices {
  private final VirtualDevicePresence presence;
  private final DeviceCommunicationControl control;
  private @Nullable ServerLayout layout;

  public ActiveDevices(VirtualDevicePresence presence, DeviceCommunicationControl control) {
    this.presence = presence;
    this.control = control;
  }

  public void setLayout(ServerLayout next) {
    layout = next;
    presence.setLayout(next);
    control.keepOnly(next);
  }

  /** The current layout. Nothing is served before the first one is set. */
  public ServerLayout layout() {
    return Objects.requireNonNull(layout);
  }

  boolean mayAnswer(ServedDevice device) {
    return presence.isPresent(device) && control.mayAnswer(device);
  }

  public boolean mayInitiate(ServedDevice device) {
    return presence.isPresent(device) && control.mayInitiate(device);
  }
}
