package io.ferrule.bacnet.ptp;

import io.ferrule.api.point.Value;
import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.application.IAm;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.link.PtpLink;
import io.ferrule.bacnet.network.Npdu;
import io.ferrule.bacnet.network.RouterMessage;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.DeviceRow;
import io.ferrule.polling.Command;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Job;
import io.ferrule.polling.Link;
import io.ferrule.polling.Work;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Carries one device's jobs over its port's trunk, and a survey between them. */
final class Client implements Link<DeviceRow<Target>> {
  private final Trunks.Share share;
  private final Trunk trunk;
  private final LinkTerms linkTerms;
  private final DeviceTerms terms;
  private final Work<DeviceRow<Target>> work;
  private final Surveys.Desk desk;
  private final Locator locator;
  private final Requester requester;
  private final Packing packing;
  private final ReadAhead readAhead;
  private boolean wanted;
  private boolean urgent;
  private boolean surveysTurn;
  private int plannedFor = PtpLink.MAX_APDU;

  /** Runs while a job waits for the link; once it has run out, the link counts as down. */
  private Loop.@Nullable Timer patience;

  private boolean stalled;

  /** What {@link Work} was last told; empty for up. */
  private @Nullable String told;

  Client(
      Trunks.Share share,
      LinkTerms linkTerms,
      DeviceTerms terms,
      Work<DeviceRow<Target>> work,
      Surveys surveys) {
    this.share = share;
    this.trunk = share.trunk;
    this.linkTerms = linkTerms;
    this.terms = terms;
    this.work = work;
    locator = new Locator(trunk, terms, work::warn);
    requester = new Requester(trunk, locator, terms);
    packing = new Packing(terms.readMultiple(), work::replan);
    readAhead = new ReadAhead(trunk, requester, packing, work, terms);
    desk = surveys.open(terms.name(), trunk);
  }

  @Override
  public Loop loop() {
    return trunk.loop();
  }

  @Override
  public List<List<FieldPoint<DeviceRow<Target>>>> planReads(
      List<FieldPoint<DeviceRow<Target>>> points) {
    return packing.plan(points, requester.maxApdu());
  }

  @Override
  public List<List<Command<DeviceRow<Target>>>> planWrites(
      List<Command<DeviceRow<Target>>> commands) {
    for (Command<DeviceRow<Target>> command : commands) {
      try {
        PointWrite.encode(command);
      } catch (BadInput bad) {
        return List.of(List.of(command)); // it fails alone, before any other value is sent
      }
    }
    return Link.super.planWrites(commands);
  }

  @Override
  public Optional<Value> readsBackAs(Command<DeviceRow<Target>> command) {
    DeviceRow<Target> row = command.point().address();
    try {
      Value raw = row.address().family().decode(PointWrite.encode(command));
      return Optional.of(row.conversion().toEngineering(raw));
    } catch (BadInput noReading) {
      return Optional.empty();
    }
  }

  @Override
  public void start() {
    trunk.attach(this, linkTerms);
  }

  @Override
  public void workWaiting(boolean isWrite) {
    wanted = true;
    urgent = isWrite;
    if (patience == null) {
      patience = loop().schedule(terms.timeout(), this::stall);
    }
    trunk.changed();
  }

  @Override
  public void stop(Runnable done) {
    readAhead.close();
    requester.cutOff("the driver was stopped");
    locator.reset();
    forgetWish();
    trunk.detach(this, done);
  }

  @Override
  public void close() {
    share.close();
    desk.close();
  }

  boolean urgent() {
    return urgent;
  }

  void warn(String message) {
    work.warn(message);
  }

  void countBadFrame() {
    work.count("bad-frames");
  }

  /** Tells the poller whether requests can be sent. */
  void look() {
    stalled &= !trunk.link().ready();
    String trouble;
    if (!trunk.link().connected() || stalled) {
      trouble = trunk.trouble();
    } else {
      locator.prepare();
      trouble = locator.route().isPresent() ? "" : locator.trouble();
    }
    if (trouble.isEmpty() && plannedFor != requester.maxApdu()) {
      plannedFor = requester.maxApdu();
      work.replan();
    }
    if (!trouble.equals(told)) {
      told = trouble;
      desk.trouble(trouble);
      if (trouble.isEmpty()) {
        work.up();
      } else {
        forgetWish();
        work.down(trouble);
      }
    }
  }

  /** The link is ready; false if this device has nothing to send. */
  boolean takeTurn() {
    Route route = locator.route().orElse(null);
    if (route == null) {
      return false;
    }
    Survey survey = desk.running();
    if (requester.busy()) {
      return survey == null && readAhead.send();
    }
    if (survey != null && (!wanted || (surveysTurn && !urgent))) {
      surveysTurn = false;
      survey.step(requester, route.instance(), packing.multiple());
    }
    if (wanted && !requester.busy()) {
      surveysTurn = true;
      forgetWish();
      work.next().ifPresent(this::send);
    }
    return requester.busy();
  }

  void heard(Npdu npdu, Apdu apdu) throws Malformed {
    if (apdu instanceof Apdu.Reply reply) {
      requester.heard(npdu, reply);
    } else if (apdu instanceof Apdu.Unconfirmed message && message.service() == IAm.SERVICE) {
      locator.heard(IAm.decode(message.body()), npdu.source());
    }
  }

  void heard(RouterMessage message) {
    requester.heard(message);
    if (message.type() == RouterMessage.I_AM_ROUTER
        && message.networks().contains(linkTerms.network())) {
      work.warn(
          "network "
              + linkTerms.network()
              + " exists on the site already; set local.network to a free number");
    }
  }

  void disconnected(String why) {
    requester.cutOff("the connection was lost: " + why);
    locator.reset();
    packing.forget();
    stalled = false;
    work.count("disconnections");
  }

  private void send(Job<DeviceRow<Target>> job) {
    if (job instanceof Job.Write<DeviceRow<Target>> write) {
      new PointWrite(write).send(requester, terms.priority());
    } else if (job instanceof Job.Read<DeviceRow<Target>> read) {
      new PointRead(read, requester, packing).send();
    }
  }

  private void stall() {
    patience = loop().schedule(terms.timeout(), this::stall);
    stalled = true;
    trunk.changed();
  }

  private void forgetWish() {
    wanted = false;
    urgent = false;
    if (patience != null) {
      patience.cancel();
      patience = null;
    }
  }
}
