package io.ferrule.bacnet.ptp;

import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.application.Apdu;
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

  /** A failure is put down to reading ahead, and ends it, unless so many went well just before. */
  private static final int TRUSTED_AFTER = 10;

  private final Trunk trunk;
  private final Requester requester;
  private final Packing packing;
  private final Work<DeviceRow<Target>> work;
  private final String device;
  private Loop.Timer timer = Loop.Timer.NONE;
  private boolean allowed;
  private long wentWell;

  ReadAhead(
      Trunk trunk,
      Requester requester,
      Packing packing,
      Work<DeviceRow<Target>> work,
      DeviceTerms terms) {
    this.trunk = trunk;
    this.requester = requester;
    this.packing = packing;
    this.work = work;
    device = terms.name();
    allowed = terms.readAhead();
  }

  /** While the link is ready and a request is open; true if it sent another. */
  boolean send() {
    timer.cancel();
    OptionalLong at = allowed && packing.proven() ? requester.timeToFollow() : OptionalLong.empty();
    if (at.isEmpty()) {
      return false;
    }
    long wait = at.getAsLong() - trunk.loop().now();
    if (wait > 0) {
      timer = trunk.loop().schedule(Duration.ofNanos(wait), trunk::changed);
      return false;
    }
    Job.Read<DeviceRow<Target>> job = work.following().orElse(null);
    if (job != null) {
      PointRead read = new PointRead(job, requester, packing);
      requester.read(read.properties(), new Watched(job, read));
    }
    return job != null;
  }

  void close() {
    allowed = false;
    timer.cancel();
  }

  private void failed(String why) {
    if (allowed && wentWell < TRUSTED_AFTER) {
      LOG.info("{}: no longer reads ahead, since an early request failed: {}", device, why);
      allowed = false;
    }
    wentWell = 0;
  }

  /** Hears first how an early request ended, since a failure may be due to its being early. */
  private final class Watched implements Requester.Asker {
    private final Job.Read<DeviceRow<Target>> job;
    private final PointRead read;
    private final long badFrames = trunk.link().badFrames();
    private boolean waited;

    Watched(Job.Read<DeviceRow<Target>> job, PointRead read) {
      this.job = job;
      this.read = read;
    }

    @Override
    public void replied(Apdu.Reply reply) {
      if (!(reply instanceof Apdu.ComplexAck)) {
        askAgain(Replies.refusal(reply));
        return;
      }
      if (trunk.link().badFrames() == badFrames) {
        wentWell++;
      } else {
        failed("a frame was damaged");
      }
      read.replied(reply);
    }

    @Override
    public void unanswered(String why) {
      askAgain("no reply came");
    }

    @Override
    public void cutOff(String why) {
      askAgain(why);
    }

    /** A new request would cross the reply to the repeat, and go unheard in its turn. */
    @Override
    public boolean waitsForLink() {
      failed("it was not acknowledged");
      boolean first = !waited;
      waited = true;
      return first;
    }

    /** Nothing is held against the device or its points. */
    private void askAgain(String why) {
      failed(why);
      job.postpone(Duration.ZERO);
    }
  }
}
