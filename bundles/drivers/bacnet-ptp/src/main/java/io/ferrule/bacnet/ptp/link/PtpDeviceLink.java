package io.ferrule.bacnet.ptp.link;

import io.ferrule.api.point.Value;
import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.application.IAm;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.link.PtpLink;
import io.ferrule.bacnet.network.Npdu;
import io.ferrule.bacnet.network.RouterMessage;
import io.ferrule.bacnet.ptp.client.discovery.ObjectDiscoveries;
import io.ferrule.bacnet.ptp.client.discovery.ObjectDiscovery;
import io.ferrule.bacnet.ptp.client.point.PresentValueRead;
import io.ferrule.bacnet.ptp.client.point.PresentValueWrite;
import io.ferrule.bacnet.ptp.client.point.ReadMultiplePlanner;
import io.ferrule.bacnet.ptp.client.point.RemoteObject;
import io.ferrule.bacnet.ptp.client.request.ClientNetwork;
import io.ferrule.bacnet.ptp.client.request.ConfirmedRequester;
import io.ferrule.bacnet.ptp.client.request.DeviceLocator;
import io.ferrule.bacnet.ptp.client.request.DeviceRoute;
import io.ferrule.bacnet.ptp.client.request.RemoteDeviceSettings;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.DeviceRow;
import io.ferrule.polling.Command;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Job;
import io.ferrule.polling.Link;
import io.ferrule.polling.Work;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Runs one device's reads and writes over its port's PTP link, and object discovery between them.
 */
public final class PtpDeviceLink implements Link<DeviceRow<RemoteObject>> {
  private final PtpPortPool.PortHandle portHandle;
  private final PtpPort port;
  private final PtpPortSettings linkSettings;
  private final RemoteDeviceSettings settings;
  private final Work<DeviceRow<RemoteObject>> work;
  private final ObjectDiscoveries.DeviceSlot discoverySlot;
  private final DeviceLocator locator;
  private final ConfirmedRequester requester;
  private final ReadMultiplePlanner readPlanner;
  private final ReadAhead readAhead;
  private boolean jobWaiting;
  private boolean writeWaiting;
  private boolean discoveryIsNext;
  private int plannedFor = PtpLink.MAX_APDU;

  /** Runs while a job waits for the link. When it expires, the link is reported as down. */
  private Loop.@Nullable Timer stallTimer;

  private boolean stalled;

  /** The trouble last reported to {@link Work}; empty if the link was reported up. */
  private @Nullable String reportedTrouble;

  public PtpDeviceLink(
      PtpPortPool.PortHandle portHandle,
      PtpPortSettings linkSettings,
      RemoteDeviceSettings settings,
      Work<DeviceRow<RemoteObject>> work,
      ObjectDiscoveries discoveries) {
    this.portHandle = portHandle;
    this.port = portHandle.ptpPort;
    this.linkSettings = linkSettings;
    this.settings = settings;
    this.work = work;
    ClientNetwork network = new PtpClientNetwork(port);
    locator = new DeviceLocator(network, settings, work::warn);
    requester = new ConfirmedRequester(network, locator, settings);
    readPlanner = new ReadMultiplePlanner(settings.readMultiple(), work::replan);
    readAhead = new ReadAhead(port, requester, readPlanner, work, settings);
    discoverySlot = discoveries.open(settings.name(), network);
  }

  @Override
  public Loop loop() {
    return port.loop();
  }

  @Override
  public List<List<FieldPoint<DeviceRow<RemoteObject>>>> planReads(
      List<FieldPoint<DeviceRow<RemoteObject>>> points) {
    return readPlanner.plan(points, requester.maxApdu());
  }

  @Override
  public void check(Command<DeviceRow<RemoteObject>> command) throws BadInput {
    PresentValueWrite.encode(command);
  }

  @Override
  public boolean overlap(
      FieldPoint<DeviceRow<RemoteObject>> one, FieldPoint<DeviceRow<RemoteObject>> other) {
    return one.address().address().object().equals(other.address().address().object());
  }

  @Override
  public Optional<Value> readsBackAs(Command<DeviceRow<RemoteObject>> command) {
    return PresentValueWrite.readsBackAs(command);
  }

  @Override
  public void start() {
    port.attach(this, linkSettings);
  }

  @Override
  public void workWaiting(boolean isWrite) {
    jobWaiting = true;
    writeWaiting = isWrite;
    if (stallTimer == null) {
      stallTimer = loop().schedule(settings.timeout(), this::stall);
    }
    port.changed();
  }

  @Override
  public void stop(Runnable done) {
    readAhead.close();
    requester.failOpenRequests("the driver was stopped");
    locator.reset();
    clearWaitingJob();
    port.detach(this, done);
  }

  @Override
  public void close() {
    portHandle.close();
    discoverySlot.close();
  }

  Duration timeout() {
    return settings.timeout();
  }

  boolean writeWaiting() {
    return writeWaiting;
  }

  void warn(String message) {
    work.warn(message);
  }

  void countBadFrame() {
    work.count("bad-frames");
  }

  /** Tells the poller whether requests can be sent. */
  void reportState() {
    stalled &= !port.link().ready();
    String trouble;
    if (!port.link().connected() || stalled) {
      trouble = port.trouble();
    } else {
      locator.prepare();
      trouble = locator.route().isPresent() ? "" : locator.trouble();
    }
    if (trouble.isEmpty() && plannedFor != requester.maxApdu()) {
      plannedFor = requester.maxApdu();
      work.replan();
    }
    if (!trouble.equals(reportedTrouble)) {
      reportedTrouble = trouble;
      discoverySlot.trouble(trouble);
      if (trouble.isEmpty()) {
        work.up();
      } else {
        clearWaitingJob();
        work.down(trouble);
      }
    }
  }

  /** Called when the link is ready: sends the next request. False if there is nothing to send. */
  boolean takeTurn() {
    DeviceRoute route = locator.route().orElse(null);
    if (route == null) {
      return false;
    }
    ObjectDiscovery discovery = discoverySlot.running();
    if (requester.busy()) {
      return discovery == null && readAhead.send();
    }
    if (discovery != null && (!jobWaiting || (discoveryIsNext && !writeWaiting))) {
      discoveryIsNext = false;
      discovery.step(requester, route.instance(), readPlanner.multiple());
    }
    if (jobWaiting && !requester.busy()) {
      discoveryIsNext = true;
      clearWaitingJob();
      work.next().ifPresent(this::send);
    }
    return requester.busy();
  }

  void received(Npdu npdu, Apdu apdu) throws Malformed {
    if (apdu instanceof Apdu.Reply reply) {
      requester.received(npdu, reply);
    } else if (apdu instanceof Apdu.Unconfirmed message && message.service() == IAm.SERVICE) {
      locator.receivedIAm(IAm.decode(message.body()), npdu.source());
    }
  }

  void received(RouterMessage message) {
    requester.received(message);
    if (message.type() == RouterMessage.I_AM_ROUTER
        && message.networks().contains(linkSettings.network())) {
      work.warn(
          "network "
              + linkSettings.network()
              + " exists on the site already; set local.network to a free number");
    }
  }

  void disconnected(String why) {
    requester.failOpenRequests("the connection was lost: " + why);
    locator.reset();
    readPlanner.reset();
    stalled = false;
    work.count("disconnections");
  }

  private void send(Job<DeviceRow<RemoteObject>> job) {
    if (job instanceof Job.Write<DeviceRow<RemoteObject>> write) {
      new PresentValueWrite(write).send(requester, settings.priority());
    } else if (job instanceof Job.Read<DeviceRow<RemoteObject>> read) {
      new PresentValueRead(read, requester, readPlanner).send();
    }
  }

  private void stall() {
    stallTimer = loop().schedule(settings.timeout(), this::stall);
    stalled = true;
    port.changed();
  }

  private void clearWaitingJob() {
    jobWaiting = false;
    writeWaiting = false;
    if (stallTimer != null) {
      stallTimer.cancel();
      stallTimer = null;
    }
  }
}
