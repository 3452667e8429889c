package io.ferrule.simulator.chiller;

import io.ferrule.api.config.Status;
import io.ferrule.api.port.Lease;
import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.application.IAm;
import io.ferrule.bacnet.application.Responder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.link.PtpLink;
import io.ferrule.bacnet.link.PtpListener;
import io.ferrule.bacnet.network.Address;
import io.ferrule.bacnet.network.Npdu;
import io.ferrule.bacnet.network.RouterMessage;
import io.ferrule.simulator.SimulatorKind.Simulation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The plant's BACnet device, on the answering end of a PTP link. It runs on the port's loop. */
final class ChillerPlantDevice implements PtpListener, Simulation {
  private static final Logger LOG = LoggerFactory.getLogger(ChillerPlantDevice.class);
  private static final int VENDOR = 999;

  private final ChillerSimulatorPlan plan;
  private final Lease lease;
  private final PtpLink link;
  private final Responder responder;
  private final @Nullable Address self;
  private final Map<String, Long> statistics =
      new ConcurrentHashMap<>(Map.of("writes", 0L, "connections", 0L));
  private volatile String trouble = "the port is not open";

  ChillerPlantDevice(String name, ChillerSimulatorPlan plan, Lease lease) {
    this.plan = plan;
    this.lease = lease;
    link = new PtpLink(lease, plan.link(), this);
    self = plan.network() == 0 ? null : new Address(plan.network(), Octets.of((byte) 1));
    List<PlantObject> objects = new ArrayList<>();
    for (int number = 1; number <= 3; number++) {
      objects.addAll(
          new ChillerModel(number, lease::now, plan.frozen(), write -> written(name, write))
              .objects());
    }
    objects.sort(Comparator.comparingInt(object -> object.id().type()));
    responder =
        new Responder(
            new IAm(plan.instance(), PtpLink.MAX_APDU, IAm.NO_SEGMENTATION, VENDOR),
            name,
            true,
            objects);
  }

  ChillerPlantDevice start() {
    lease.start(link);
    return this;
  }

  @Override
  public ChillerSimulatorPlan plan() {
    return plan;
  }

  @Override
  public Status status() {
    String why = trouble;
    return new Status(why.isEmpty() ? Status.State.OK : Status.State.WAITING, why, statistics);
  }

  @Override
  public void close() {
    CountDownLatch gone = new CountDownLatch(1);
    lease.execute(
        () -> {
          link.hangUp();
          gone.countDown();
        });
    try {
      if (!gone.await(1, TimeUnit.SECONDS)) {
        LOG.info("A simulated plant stops without having disconnected");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    lease.close();
  }

  @Override
  public void connected() {
    count("connections");
    sendIAmRouter();
  }

  @Override
  public void disconnected(String why) {
    count("disconnections");
  }

  @Override
  public void changed() {
    trouble = link.connected() ? "" : link.trouble();
  }

  @Override
  public void received(Octets octets) {
    try {
      Npdu npdu = Npdu.decode(octets);
      Address to = npdu.destination();
      if (npdu.forRouters()) {
        if (RouterMessage.decode(npdu.payload()).asksFor(plan.network())) {
          sendIAmRouter();
        }
      } else if (to == null || self == null || to.covers(self)) {
        responder
            .answer(Apdu.decode(npdu.payload()))
            .ifPresent(apdu -> link.send(npdu.reply(self, apdu.encode()).encode()));
      }
    } catch (Malformed malformed) {
      count("malformed");
    }
  }

  private void sendIAmRouter() {
    if (self != null) {
      link.send(Npdu.of(RouterMessage.iAmRouter(self.network())).encode());
    }
  }

  private void written(String name, String write) {
    count("writes");
    LOG.info("{}: simulated plant took {}", name, write);
  }

  private void count(String statistic) {
    statistics.merge(statistic, 1L, Long::sum);
  }
}
