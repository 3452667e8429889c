package io.ferrule.bacnet.ptp.client.request;

import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.application.IAm;
import io.ferrule.bacnet.application.WhoIs;
import io.ferrule.bacnet.encoding.ObjectId;
import io.ferrule.bacnet.network.Address;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds one device's address by Who-Is, and follows it if the address changes. With no instance
 * configured it takes a device that answers without a router, or else the only one that answers. It
 * never chooses among several, and never changes to another device.
 */
public final class DeviceLocator {
  private static final Logger LOG = LoggerFactory.getLogger(DeviceLocator.class);
  private static final Duration FIRST_WAIT = Duration.ofSeconds(1);
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(8);
  private static final int MAX_CANDIDATES = 10;

  private final ClientNetwork network;
  private final RemoteDeviceSettings settings;
  private final Consumer<String> warn;
  private final Map<Integer, DeviceRoute> candidates = new TreeMap<>();
  private Loop.Timer timer = Loop.Timer.NONE;
  private Duration wait = FIRST_WAIT;
  private boolean asking;

  /** The instance that was configured or has been found; the wildcard until then. */
  private int wanted;

  private String logged = "";

  public DeviceLocator(
      ClientNetwork network, RemoteDeviceSettings settings, Consumer<String> warn) {
    this.network = network;
    this.settings = settings;
    this.warn = warn;
    this.wanted = settings.instance();
  }

  public Optional<DeviceRoute> route() {
    return settings
        .fixedRoute()
        .or(() -> Optional.ofNullable(network.routes().get(settings.instance())));
  }

  /**
   * Call it while the link is up: announces the gateway, and sends Who-Is if there is no route yet.
   */
  public void prepare() {
    Optional<DeviceRoute> route = route();
    // An earlier version of the driver may have found it.
    route.ifPresent(found -> wanted = found.instance());
    if (route.map(DeviceRoute::routed).orElse(true)) {
      network.announce();
    }
    if (route.isEmpty() && !asking) {
      asking = true;
      sendWhoIs(wanted);
      timer = network.loop().schedule(wait, this::whoIsTimedOut);
    }
  }

  /** Sends Who-Is for a device that does not reply, in case its address has changed. */
  void locateAgain() {
    if (settings.fixedRoute().isEmpty()) {
      route().ifPresent(route -> sendWhoIs(route.instance()));
    }
  }

  public void receivedIAm(IAm device, @Nullable Address source) {
    if (settings.fixedRoute().isPresent() || device.instance() == network.localInstance()) {
      return;
    }
    DeviceRoute offered = DeviceRoute.of(device, source);
    DeviceRoute known = route().orElse(null);
    boolean any = wanted == ObjectId.WILDCARD;
    if (device.instance() == (known == null ? wanted : known.instance())
        || (known == null && any && source == null)) {
      useRoute(offered);
    } else if (known == null) {
      if (any && candidates.size() < MAX_CANDIDATES) {
        candidates.put(device.instance(), offered);
      }
    } else if (source != null && source.equals(known.address())) {
      // Another device has its address, and must not get its writes.
      network.routes().remove(settings.instance());
      candidates.put(known.instance(), known);
      candidates.put(device.instance(), offered);
    } else if (settings.instance() == ObjectId.WILDCARD && known.address() != null) {
      warn.accept(
          "reading "
              + known
              + ", but other devices answer Who-Is too; set the key instance to choose one");
    }
  }

  /** Why there is no route. */
  public String trouble() {
    if (settings.instance() == ObjectId.WILDCARD && candidates.size() > 1) {
      return "several devices answer Who-Is, among them "
          + candidates.keySet().stream().map(String::valueOf).collect(Collectors.joining(", "))
          + "; set the key instance to one of them";
    }
    if (wait.equals(FIRST_WAIT)) {
      return "the link is up; looking for the device by Who-Is";
    }
    if (wanted != settings.instance()) {
      return "the link is up, but device "
          + wanted
          + ", which was found earlier, does not answer Who-Is; if it has been replaced, set the"
          + " key instance";
    }
    Set<Integer> reachable = network.remoteNetworks();
    return "the link is up, but "
        + (settings.instance() == ObjectId.WILDCARD
            ? "no device answers Who-Is;"
            : "device "
                + settings.instance()
                + " does not answer Who-Is; check the key instance, or")
        + " set address to NETWORK:MAC or direct"
        + (reachable.isEmpty() ? "" : " (the other end reaches networks " + reachable + ")");
  }

  public void reset() {
    timer.cancel();
    asking = false;
    wait = FIRST_WAIT;
    // Keep a list of several candidates: the choice stays ambiguous even if only one answers next
    // time.
    if (candidates.size() == 1) {
      candidates.clear();
    }
  }

  /**
   * Who-Is is repeated only while the link is ready, so that repeats do not pile up for a busy
   * peer.
   */
  private void sendWhoIs(int instance) {
    if (wait.equals(FIRST_WAIT) || network.ready()) {
      WhoIs whoIs = instance == ObjectId.WILDCARD ? WhoIs.ANYONE : new WhoIs(instance, instance);
      network.broadcast(whoIs.toApdu());
      if (!wait.equals(FIRST_WAIT) && network.remoteNetworks().isEmpty()) {
        network.askForNetworks();
      }
    }
  }

  private void whoIsTimedOut() {
    asking = false;
    if (candidates.size() == 1) {
      useRoute(candidates.values().iterator().next());
    } else if (wait.compareTo(LONGEST_WAIT) < 0) {
      wait = wait.multipliedBy(2);
    }
    network.pollClients();
  }

  private void useRoute(DeviceRoute route) {
    reset();
    candidates.clear();
    wanted = route.instance();
    network.routes().put(settings.instance(), route);
    if (!logged.equals(route.toString())) {
      logged = route.toString();
      LOG.info("{}: found {}", settings.name(), route);
    }
  }
}
