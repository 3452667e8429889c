package io.ferrule.bacnet.ptp.client.discovery;

import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.ptp.client.request.ClientNetwork;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Starts object discovery on a running device. Any thread may ask for it. */
public final class ObjectDiscoveries {
  /** How long a discovery waits for the link, for example of a device that has just been added. */
  private static final Duration LINK_WAIT = Duration.ofSeconds(20);

  private final Map<String, DeviceSlot> slots = new ConcurrentHashMap<>();

  private final String protocol;

  /** The protocol's name is for messages. */
  public ObjectDiscoveries(String protocol) {
    this.protocol = protocol;
  }

  public DeviceSlot open(String device, ClientNetwork network) {
    DeviceSlot slot = new DeviceSlot(device, network);
    slots.put(device, slot);
    return slot;
  }

  public ObjectDiscovery start(String device) {
    DeviceSlot slot = slots.get(device);
    return slot == null
        ? failed("no " + protocol + " device of that name is running")
        : slot.start();
  }

  private static ObjectDiscovery failed(String why) {
    ObjectDiscovery discovery = new ObjectDiscovery();
    discovery.end(why);
    return discovery;
  }

  /** Holds one device's running discovery, from which the device's link takes the requests. */
  public final class DeviceSlot {
    private static final String STOPPED = "the device was stopped or reconfigured; try again";

    private final String device;
    private final ClientNetwork network;
    private volatile @Nullable ObjectDiscovery discovery;
    private boolean closed;
    private String trouble = "";
    private Loop.Timer timer = Loop.Timer.NONE;

    private DeviceSlot(String device, ClientNetwork network) {
      this.device = device;
      this.network = network;
    }

    public @Nullable ObjectDiscovery running() {
      ObjectDiscovery latest = discovery;
      return latest == null || latest.over() ? null : latest;
    }

    /** Call it on the loop with the reason why the device cannot be reached, or "" if it can. */
    public void trouble(String why) {
      boolean turned = why.isEmpty() != trouble.isEmpty();
      trouble = why;
      if (turned) {
        watch();
      }
    }

    public synchronized void close() {
      closed = true;
      slots.remove(device, this);
      Optional.ofNullable(running()).ifPresent(running -> running.end(STOPPED));
    }

    private synchronized ObjectDiscovery start() {
      ObjectDiscovery current = closed ? failed(STOPPED) : running();
      if (current == null) {
        current = new ObjectDiscovery();
        discovery = current;
        network.loop().execute(this::begin);
      }
      return current;
    }

    private void begin() {
      watch();
      network.pollClients();
    }

    private void watch() {
      timer.cancel();
      ObjectDiscovery waiting = running();
      if (waiting != null && !trouble.isEmpty()) {
        timer = network.loop().schedule(LINK_WAIT, () -> waiting.end(trouble));
      }
    }
  }
}
