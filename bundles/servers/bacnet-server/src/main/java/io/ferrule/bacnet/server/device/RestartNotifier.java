package io.ferrule.bacnet.server.device;

import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.server.layout.ServedDevice;
import io.ferrule.bacnet.server.link.DataLink;
import io.ferrule.bacnet.server.network.NpduSender;
import io.ferrule.bacnet.server.network.PeerAddress;
import io.ferrule.bacnet.server.network.SendThrottle;
import io.ferrule.bacnet.server.object.LastRestart;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Sends each device's restart notification once, as soon as the device may send. */
public final class RestartNotifier {
  private static final int UNCONFIRMED_COV_NOTIFICATION = 2;

  private final NpduSender network;
  private final ActiveDevices activeDevices;
  private final LastRestart restart;

  /** The instances of the devices that are not present yet. */
  private final Set<Integer> waiting = new LinkedHashSet<>();

  private final List<ServedDevice> due = new ArrayList<>();
  private final SendThrottle throttle;

  public RestartNotifier(
      Loop loop, NpduSender network, ActiveDevices activeDevices, LastRestart restart) {
    this.network = network;
    this.activeDevices = activeDevices;
    this.restart = restart;
    throttle = new SendThrottle(loop, network, due, () -> send(SendThrottle.takeFirst(due)));
  }

  public void linkUp() {
    if (restart.takeNotification()) {
      activeDevices.layout().devices().forEach(device -> waiting.add(device.instance()));
      review();
    }
  }

  public void review() {
    waiting.removeIf(
        instance ->
            activeDevices
                .layout()
                .device(instance)
                .filter(activeDevices::mayInitiate)
                .map(due::add)
                .isPresent());
    throttle.wake();
  }

  private void send(ServedDevice device) {
    Apdu apdu = new Apdu.Unconfirmed(UNCONFIRMED_COV_NOTIFICATION, restart.notification(device));
    if (LastRestart.recipient(device).network() == 0) {
      network.send(device, new PeerAddress(DataLink.BROADCAST, null), 0, apdu);
    } else {
      network.broadcast(device, apdu);
    }
  }
}
