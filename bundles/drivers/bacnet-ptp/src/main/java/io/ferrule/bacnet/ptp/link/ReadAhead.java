package io.ferrule.bacnet.ptp.link;

import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.application.Apdu;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.link.Arriving;
import io.ferrule.bacnet.network.Npdu;
import io.ferrule.bacnet.ptp.client.point.PresentValueRead;
import io.ferrule.bacnet.ptp.client.point.ReadMultiplePlanner;
import io.ferrule.bacnet.ptp.client.point.RemoteObject;
import io.ferrule.bacnet.ptp.client.request.ConfirmedRequester;
import io.ferrule.bacnet.ptp.client.request.RemoteDeviceSettings;
import io.ferrule.bacnet.ptp.client.request.ReplyInterpreter;
import io.ferrule.mapping.DeviceRow;
import io.ferrule.polling.Job;
import io.ferrule.polling.Work;
import java.time.Duration;
import java.util.OptionalLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Uses both directions of the line at once. A scan's next request is sent so that it ends together
 * with the reply before it. The device is then done with the earlier one, and a write still waits
 * no longer than for one request and its reply.
 */
final class ReadAhead {
  private static final Logger LOG = LoggerFactory.getLogger(ReadAhead.class);

  /**
   * A failure switches reading ahead off, unless this many early requests succeeded just before it.
   */
  private static final int TRUSTED_AFTER = 10;

  private final PtpPort port;
  private final ConfirmedRequester requester;
  private final ReadMultiplePlanner readPlanner;
  private final Work<DeviceRow<RemoteObject>> work;
  private final String device;
  private Loop.Timer timer = Loop.Timer.NONE;
  private boolean allowed;
  private long successesInARow;

  ReadAhead(
      PtpPort port,
      ConfirmedRequester requester,
      ReadMultiplePlanner readPlanner,
      Work<DeviceRow<RemoteObject>> work,
      RemoteDeviceSettings settings) {
    this.port = port;
    this.requester = requester;
    this.readPlanner = readPlanner;
    this.work = work;
    device = settings.name();
    allowed = settings.readAhead();
  }

  /** Call it while the link is ready and a request is open. True if it sent the next request. */
  boolean send() {
    timer.cancel();
    OptionalLong at = allowed && readPlanner.proven() ? nextRequestAt() : OptionalLong.empty();
    if (at.isEmpty()) {
      return false;
    }
    long wait = at.getAsLong() - port.loop().now();
    if (wait > 0) {
      timer = port.loop().schedule(Duration.ofNanos(wait), port::changed);
      return false;
    }
    Job.Read<DeviceRow<RemoteObject>> job = work.following().orElse(null);
    if (job != null) {
      PresentValueRead read = new PresentValueRead(job, requester, readPlanner);
      requester.read(read.properties(), new EarlyRequestListener(job, read));
    }
    return job != null;
  }

  void close() {
    allowed = false;
    timer.cancel();
  }

  /**
   * When to start a request as long as the open one, so that it ends together with the reply that
   * is arriving. Empty unless that is an unsegmented result for the only open request.
   */
  private OptionalLong nextRequestAt() {
    Arriving arriving = port.link().arriving().orElse(null);
    if (arriving == null) {
      return OptionalLong.empty();
    }
    try {
      Npdu npdu = Npdu.decode(arriving.soFar());
      OptionalLong wireTime =
          !npdu.forRouters()
                  && Apdu.decode(npdu.payload()) instanceof Apdu.ComplexAck ack
                  && ack.segment() == null
              ? requester.wireTimeOfOnlyRequest(npdu, ack)
              : OptionalLong.empty();
      return wireTime.isPresent()
          ? OptionalLong.of(arriving.wholeAt() - wireTime.getAsLong())
          : OptionalLong.empty();
    } catch (Malformed tooLittleYet) {
      return OptionalLong.empty();
    }
  }

  private void failed(String why) {
    if (allowed && successesInARow < TRUSTED_AFTER) {
      LOG.info(
          "{}: reading ahead is switched off, because an early request failed: {}", device, why);
      allowed = false;
    }
    successesInARow = 0;
  }

  /**
   * Checks the result of an early request first, because sending it early may have caused a
   * failure.
   */
  private final class EarlyRequestListener implements ConfirmedRequester.ReplyListener {
    private final Job.Read<DeviceRow<RemoteObject>> job;
    private final PresentValueRead read;
    private final long badFrames = port.link().badFrames();
    private boolean waited;

    EarlyRequestListener(Job.Read<DeviceRow<RemoteObject>> job, PresentValueRead read) {
      this.job = job;
      this.read = read;
    }

    @Override
    public void replied(Apdu.Reply reply) {
      if (!(reply instanceof Apdu.ComplexAck)) {
        askAgain(ReplyInterpreter.failureText(reply));
        return;
      }
      if (port.link().badFrames() == badFrames) {
        successesInARow++;
      } else {
        failed("a frame was damaged");
      }
      read.replied(reply);
    }

    @Override
    public void timedOut(String why) {
      askAgain("no reply came");
    }

    @Override
    public void linkFailed(String why) {
      askAgain(why);
    }

    /** Waits once for the link's repeat. A new request would overlap that reply and be lost too. */
    @Override
    public boolean waitsForLink() {
      failed("it was not acknowledged");
      boolean first = !waited;
      waited = true;
      return first;
    }

    /** Queues the read again, without counting a failure for the device or its points. */
    private void askAgain(String why) {
      failed(why);
      job.postpone(Duration.ZERO);
    }
  }
}
