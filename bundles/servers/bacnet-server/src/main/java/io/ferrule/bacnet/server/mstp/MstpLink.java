package io.ferrule.bacnet.server.mstp;

import io.ferrule.api.config.Status;
import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Lease;
import io.ferrule.api.port.Ports;
import io.ferrule.api.port.Receiver;
import io.ferrule.api.port.Wire;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.network.Npdu;
import io.ferrule.bacnet.server.link.Arrival;
import io.ferrule.bacnet.server.link.DataLink;
import io.ferrule.bacnet.server.link.PortFacts;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A server's link to an MS/TP line. The node runs on the port's loop, apart from the server. */
final class MstpLink implements DataLink {
  private static final Logger LOG = LoggerFactory.getLogger(MstpLink.class);

  /** With this many frames waiting, the server holds back what can wait. */
  private static final int CROWDED = 4;

  /** Enough for a full frame at 9600 baud, its reply, and the token. */
  private static final Duration TO_LEAVE = Duration.ofMillis(1500);

  private final MstpSettings settings;
  private final Ports ports;
  private final Lease lease;
  private final Health health;
  private final Outbox outbox;
  private final Intake intake;
  private volatile boolean open;
  private volatile String trouble = "the port is not open yet";
  private Ring ring;
  private OptionalLong tokenSince = OptionalLong.empty();
  private @Nullable Station station;
  private boolean left;

  MstpLink(MstpSettings settings, Ports ports, Lease lease) {
    this.settings = settings;
    this.ports = ports;
    this.lease = lease;
    health = new Health(settings);
    outbox = new Outbox(lease::now, () -> health.count("unsent"));
    intake = new Intake(lease::now, () -> health.count("dropped"));
    ring = Ring.unknown(settings.mac());
  }

  @Override
  public void start(Listener server) {
    Listener listener = intake.before(server);
    lease.execute(
        () -> {
          lease
              .takeNote()
              .flatMap(note -> Note.decode(note, settings))
              .ifPresent(note -> inherit(note, listener));
          lease.start(new Ear(listener));
        });
  }

  @Override
  public void send(Octets mac, Npdu npdu) {
    frame(mac, npdu).ifPresent(outbox::add);
  }

  @Override
  public void reply(Arrival request, Npdu npdu) {
    frame(request.source(), npdu).ifPresent(frame -> lease.execute(() -> answer(request, frame)));
  }

  @Override
  public boolean hasRoom() {
    return health.inRing(lease.now()) && outbox.size() < CROWDED;
  }

  @Override
  public PortFacts facts() {
    int baud = ports.wire(settings.port()).map(Wire::baud).orElse(0);
    return new PortFacts.Mstp(settings.mac(), baud, settings.maxMaster(), settings.maxInfoFrames());
  }

  @Override
  public Status status() {
    return health.status(
        open ? Optional.empty() : Optional.of(lease.trouble().orElse(trouble)), lease.now());
  }

  @Override
  public void pause() {
    intake.pause();
  }

  /** The token, and what has not been sent or served, stay with the port for the next server. */
  @Override
  public void close() {
    CountDownLatch gone = new CountDownLatch(1);
    leave(gone::countDown);
    try {
      if (!gone.await(2 * TO_LEAVE.toMillis(), TimeUnit.MILLISECONDS)) {
        LOG.info("port {}: the MS/TP node stops without handing over", settings.port());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    lease.close();
  }

  /** The part of {@link #close} that takes time on the line. */
  void leave(Runnable done) {
    pause();
    Runnable leave =
        () -> {
          handOver();
          done.run();
        };
    lease.execute(
        () -> {
          lease.schedule(TO_LEAVE, leave);
          if (station == null) {
            leave.run();
          } else {
            station.leave(leave);
          }
        });
  }

  private Optional<Frame> frame(Octets mac, Npdu npdu) {
    Octets data = npdu.encode();
    if (mac.length() > 1 || data.length() > Frame.MOST_DATA) {
      health.count("unsent");
      return Optional.empty();
    }
    int type = npdu.expectsReply() ? Frame.DATA_EXPECTING_REPLY : Frame.DATA;
    return Optional.of(
        new Frame(type, mac.length() == 0 ? Frame.EVERYONE : mac.at(0), settings.mac(), data));
  }

  private void answer(Arrival request, Frame frame) {
    Outbox.Waiting reply = new Outbox.Waiting(frame, lease.now(), Ticket.of(request));
    if (station == null) {
      outbox.add(reply);
    } else {
      station.reply(request, reply);
    }
  }

  private void inherit(Note note, Listener listener) {
    ring = note.ring();
    tokenSince = note.tokenSince();
    note.unsent().forEach(outbox::add);
    note.unseen().forEach(kept -> listener.received(kept.toArrival(lease.now())));
  }

  private void handOver() {
    if (!left) {
      left = true;
      if (station != null && station.keepsToken()) {
        tokenSince = OptionalLong.of(lease.now());
      }
      dropStation();
      lease.leaveNote(
          new Note(ring, tokenSince, intake.kept(), outbox.contents()).encode(settings));
    }
  }

  private void dropStation() {
    if (station != null) {
      ring = station.ring();
      station.stop();
      station = null;
      open = false;
    }
  }

  private final class Ear implements Receiver {
    private final Listener listener;

    Ear(Listener listener) {
      this.listener = listener;
    }

    @Override
    public void opened(Channel channel) {
      if (!left) {
        dropStation();
        station = new Station(lease, channel, settings, ring, outbox, health, listener);
        tokenSince.ifPresent(station::inheritToken);
        tokenSince = OptionalLong.empty();
        open = true;
        station.service();
      }
    }

    @Override
    public void received(Channel channel) {
      if (station != null && station.uses(channel)) {
        station.service();
      } else if (!left) {
        channel.close("an MS/TP port has one line, and a newer one has connected");
      }
    }

    @Override
    public void closed(Channel channel, String why) {
      if (station != null && station.uses(channel)) {
        trouble = channel.label() + " closed: " + why;
        dropStation();
      }
    }

    @Override
    public String describe(boolean sent, byte[] frame) {
      Octets bytes = Octets.of(frame);
      Scan scan = Scan.of(bytes);
      if (scan instanceof Scan.Good good) {
        return good.frame().toString();
      }
      return frame.length >= Frame.HEADER ? Scan.header(bytes).toString() : "padding";
    }
  }
}
