package io.ferrule.bacnet.ptp;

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
 * Finds the way to one device, and follows it if it moves. With no instance given it takes the
 * device at the end of the cable, or else the only one that answers: it never picks among several,
 * and having taken one it takes no other.
 */
final class Locator {
  private static final Logger LOG = LoggerFactory.getLogger(Locator.class);
  private static final Duration FIRST_WAIT = Duration.ofSeconds(1);
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(8);
  private static final int MOST_CANDIDATES = 10;

  private final Trunk trunk;
  private final DeviceTerms terms;
  private final Consumer<String> warn;
  private final Map<Integer, Route> candidates = new TreeMap<>();
  private Loop.Timer timer = Loop.Timer.NONE;
  private Duration wait = FIRST_WAIT;
  private boolean asking;

  /** The instance that was configured or has been found; the wildcard until then. */
  private int wanted;

  private String logged = "";

  Locator(Trunk trunk, DeviceTerms terms, Consumer<String> warn) {
    this.trunk = trunk;
    this.terms = terms;
    this.warn = warn;
    this.wanted = terms.instance();
  }

  Optional<Route> route() {
    return terms.fixed().or(() -> Optional.ofNullable(trunk.routes().get(terms.instance())));
  }

  /** While connected: does whatever has to come before a request. */
  void prepare() {
    Optional<Route> route = route();
    // An earlier version of the driver may have found it.
    route.ifPresent(found -> wanted = found.instance());
    if (route.map(Route::routed).orElse(true)) {
      trunk.router().announce();
    }
    if (route.isEmpty() && !asking) {
      asking = true;
      ask(wanted);
      timer = trunk.loop().schedule(wait, this::waited);
    }
  }

  /** The device is silent, perhaps because it has another address now. */
  void doubt() {
    if (terms.fixed().isEmpty()) {
      route().ifPresent(route -> ask(route.instance()));
    }
  }

  void heard(IAm device, @Nullable Address source) {
    if (terms.fixed().isPresent()
        || device.instance() == trunk.router().terms().identity().instance()) {
      return;
    }
    Route offered = Route.of(device, source);
    Route known = route().orElse(null);
    boolean any = wanted == ObjectId.WILDCARD;
    if (device.instance() == (known == null ? wanted : known.instance())
        || (known == null && any && source == null)) {
      adopt(offered);
    } else if (known == null) {
      if (any && candidates.size() < MOST_CANDIDATES) {
        candidates.put(device.instance(), offered);
      }
    } else if (source != null && source.equals(known.address())) {
      // Another device has its address, and must not get its writes.
      trunk.routes().remove(terms.instance());
      candidates.put(known.instance(), known);
      candidates.put(device.instance(), offered);
    } else if (terms.instance() == ObjectId.WILDCARD && known.address() != null) {
      warn.accept("it reads " + known + ", but there are other devices too; set the key instance");
    }
  }

  /** Why there is no route. */
  String trouble() {
    if (terms.instance() == ObjectId.WILDCARD && candidates.size() > 1) {
      return "several devices answer Who-Is, among them "
          + candidates.keySet().stream().map(String::valueOf).collect(Collectors.joining(", "))
          + "; set the key instance to one of them";
    }
    if (wait.equals(FIRST_WAIT)) {
      return "the link is up; looking for the device by Who-Is";
    }
    if (wanted != terms.instance()) {
      return "the link is up, but device "
          + wanted
          + ", which was found earlier, does not answer Who-Is; if it has been replaced, set the"
          + " key instance";
    }
    Set<Integer> beyond = trunk.router().beyond();
    return "the link is up, but "
        + (terms.instance() == ObjectId.WILDCARD
            ? "no device answers Who-Is;"
            : "device " + terms.instance() + " does not answer Who-Is; check the key instance, or")
        + " set address to NETWORK:MAC or direct"
        + (beyond.isEmpty() ? "" : " (the other end reaches networks " + beyond + ")");
  }

  void reset() {
    timer.cancel();
    asking = false;
    wait = FIRST_WAIT;
    // That there are several stays true, whichever of them answers next time.
    if (candidates.size() == 1) {
      candidates.clear();
    }
  }

  /** A peer that is busy would get a heap of these later. */
  private void ask(int instance) {
    if (wait.equals(FIRST_WAIT) || trunk.link().ready()) {
      WhoIs whoIs = instance == ObjectId.WILDCARD ? WhoIs.ANYONE : new WhoIs(instance, instance);
      trunk.router().broadcast(whoIs.toApdu());
      if (!wait.equals(FIRST_WAIT) && trunk.router().beyond().isEmpty()) {
        trunk.router().askForNetworks();
      }
    }
  }

  private void waited() {
    asking = false;
    if (candidates.size() == 1) {
      adopt(candidates.values().iterator().next());
    } else if (wait.compareTo(LONGEST_WAIT) < 0) {
      wait = wait.multipliedBy(2);
    }
    trunk.changed();
  }

  private void adopt(Route route) {
    reset();
    candidates.clear();
    wanted = route.instance();
    trunk.routes().put(terms.instance(), route);
    if (!logged.equals(route.toString())) {
      logged = route.toString();
      LOG.info("{}: found {}", terms.name(), route);
    }
  }
}
