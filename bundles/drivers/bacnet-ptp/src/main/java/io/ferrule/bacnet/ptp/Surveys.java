package io.ferrule.bacnet.ptp;

import io.ferrule.api.port.Loop;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Takes requests for surveys, on any thread, to the devices that are running. */
final class Surveys {
  /** A survey waits this long for a link, as that of a device which has only just been added. */
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  private final Map<String, Desk> desks = new ConcurrentHashMap<>();

  Desk open(String device, Trunk trunk) {
    Desk desk = new Desk(device, trunk);
    desks.put(device, desk);
    return desk;
  }

  Survey start(String device) {
    Desk desk = desks.get(device);
    return desk == null ? failed("no BACnet PTP device of that name is running") : desk.start();
  }

  private static Survey failed(String why) {
    Survey survey = new Survey();
    survey.end(why);
    return survey;
  }

  /** Where one device's survey waits for its turns. */
  final class Desk {
    private static final String STOPPED = "the device was stopped or reconfigured; try again";

    private final String device;
    private final Trunk trunk;
    private volatile @Nullable Survey survey;
    private boolean closed;
    private String trouble = "";
    private Loop.Timer timer = Loop.Timer.NONE;

    private Desk(String device, Trunk trunk) {
      this.device = device;
      this.trunk = trunk;
    }

    @Nullable Survey running() {
      Survey latest = survey;
      return latest == null || latest.over() ? null : latest;
    }

    /** On the loop: why the device cannot be asked, or "". */
    void trouble(String why) {
      boolean turned = why.isEmpty() != trouble.isEmpty();
      trouble = why;
      if (turned) {
        watch();
      }
    }

    synchronized void close() {
      closed = true;
      desks.remove(device, this);
      Optional.ofNullable(running()).ifPresent(running -> running.end(STOPPED));
    }

    private synchronized Survey start() {
      Survey current = closed ? failed(STOPPED) : running();
      if (current == null) {
        current = new Survey();
        survey = current;
        trunk.loop().execute(this::begin);
      }
      return current;
    }

    private void begin() {
      watch();
      if (trunk.started()) {
        trunk.changed();
      }
    }

    private void watch() {
      timer.cancel();
      Survey waiting = running();
      if (waiting != null && !trouble.isEmpty()) {
        timer = trunk.loop().schedule(PATIENCE, () -> waiting.end(trouble));
      }
    }
  }
}
