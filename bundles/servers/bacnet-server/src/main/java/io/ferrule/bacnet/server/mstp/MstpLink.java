package io.ferrule.bacnet.server.mstp;

import io.ferrule.api.config.Status;
import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Lease;
import io.ferrule.api.port.Ports;
import io.ferrule.api.port.Receiver;
import io.ferrule.api.port.Wire;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.network.Npdu;
import io.ferrule.bacnet.server.link.DataLink;
import io.ferrule.bacnet.server.link.NetworkPortInfo;
import io.ferrule.bacnet.server.link.ReceivedNpdu;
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

  /** With this many frames queued, the server holds back announcements and notifications. */
  private static final int BUSY_QUEUE_SIZE = 4;

  /** Enough for a full frame at 9600 baud, its reply, and the token. */
  private static final Duration LEAVE_TIMEOUT = Duration.ofMillis(1500);

  private final MstpSettings settings;
  private final Ports ports;
  private final Lease lease;
  private final MstpDiagnostics diagnostics;
  private final MstpSendQueue sendQueue;
  private final MstpReceiveBuffer receiveBuffer;
  private volatile int maxMaster;
  private volatile boolean open;
  private volatile String trouble = "the port is not open yet";
  private TokenRingState ring;
  private OptionalLong tokenSince = OptionalLong.empty();
  private @Nullable MasterNodeRunner runner;
  private boolean left;

  MstpLink(MstpSettings settings, Ports ports, Lease lease) {
    this.settings = settings;
    this.ports = ports;
    this.lease = lease;
    maxMaster = settings.maxMaster();
    diagnostics = new MstpDiagnostics(settings, () -> maxMaster);
    sendQueue = new MstpSendQueue(lease::now, () -> diagnostics.count("unsent"));
    receiveBuffer = new MstpReceiveBuffer(lease::now, () -> diagnostics.count("dropped"));
    ring = TokenRingState.unknown(settings.mac());
  }

  @Override
  public void start(LinkListener server) {
    LinkListener listener = receiveBuffer.wrap(server);
    lease.execute(
        () -> {
          lease
              .takeNote()
              .flatMap(note -> MstpPortNote.decode(note, settings))
              .ifPresent(note -> inherit(note, listener));
          lease.start(new PortReceiver(listener));
        });
  }

  @Override
  public void send(Octets mac, Npdu npdu) {
    frame(mac, npdu).ifPresent(sendQueue::add);
  }

  @Override
  public void reply(ReceivedNpdu request, Npdu npdu) {
    frame(request.source(), npdu).ifPresent(frame -> lease.execute(() -> answer(request, frame)));
  }

  @Override
  public boolean hasRoom() {
    return diagnostics.inRing(lease.now()) && sendQueue.size() < BUSY_QUEUE_SIZE;
  }

  @Override
  public NetworkPortInfo portInfo() {
    int baud = ports.wire(settings.port()).map(Wire::baud).orElse(0);
    return new NetworkPortInfo.MstpPort(settings.mac(), baud, maxMaster, settings.maxInfoFrames());
  }

  @Override
  public void setMaxMaster(int address) {
    maxMaster = address;
    lease.execute(
        () -> {
          if (runner != null) {
            runner.setMaxMaster(address);
          }
        });
  }

  @Override
  public Status status() {
    return diagnostics.status(
        open ? Optional.empty() : Optional.of(lease.trouble().orElse(trouble)), lease.now());
  }

  @Override
  public void pause() {
    receiveBuffer.pause();
  }

  /** Leaves the token, unsent frames and unserved requests with the port for the next server. */
  @Override
  public void close() {
    CountDownLatch gone = new CountDownLatch(1);
    leave(gone::countDown);
    try {
      if (!gone.await(2 * LEAVE_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)) {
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
          lease.schedule(LEAVE_TIMEOUT, leave);
          if (runner == null) {
            leave.run();
          } else {
            runner.leave(leave);
          }
        });
  }

  private Optional<MstpFrame> frame(Octets mac, Npdu npdu) {
    Octets data = npdu.encode();
    if (mac.length() > 1 || data.length() > MstpFrame.MAX_DATA) {
      diagnostics.count("unsent");
      return Optional.empty();
    }
    int type = npdu.expectsReply() ? MstpFrame.DATA_EXPECTING_REPLY : MstpFrame.DATA;
    return Optional.of(
        new MstpFrame(
            type, mac.length() == 0 ? MstpFrame.BROADCAST : mac.at(0), settings.mac(), data));
  }

  private void answer(ReceivedNpdu request, MstpFrame frame) {
    MstpSendQueue.QueuedFrame reply =
        new MstpSendQueue.QueuedFrame(frame, lease.now(), RequestFingerprint.of(request));
    if (runner == null) {
      sendQueue.add(reply);
    } else {
      runner.reply(request, reply);
    }
  }

  private void inherit(MstpPortNote note, LinkListener listener) {
    ring = note.ring();
    tokenSince = note.tokenSince();
    note.unsent().forEach(sendQueue::add);
    note.undelivered().forEach(entry -> listener.received(entry.toArrival(lease.now())));
  }

  private void handOver() {
    if (!left) {
      left = true;
      if (runner != null && runner.keepsToken()) {
        tokenSince = OptionalLong.of(lease.now());
      }
      stopRunner();
      lease.leaveNote(
          new MstpPortNote(ring, tokenSince, receiveBuffer.buffered(), sendQueue.contents())
              .encode(settings));
    }
  }

  private void stopRunner() {
    if (runner != null) {
      ring = runner.ring();
      runner.stop();
      runner = null;
      open = false;
    }
  }

  private final class PortReceiver implements Receiver {
    private final LinkListener listener;

    PortReceiver(LinkListener listener) {
      this.listener = listener;
    }

    @Override
    public void opened(Channel channel) {
      if (!left) {
        stopRunner();
        runner =
            new MasterNodeRunner(lease, channel, settings, ring, sendQueue, diagnostics, listener);
        runner.setMaxMaster(maxMaster);
        tokenSince.ifPresent(runner::inheritToken);
        tokenSince = OptionalLong.empty();
        open = true;
        runner.service();
      }
    }

    @Override
    public void received(Channel channel) {
      if (runner != null && runner.uses(channel)) {
        runner.service();
      } else if (!left) {
        channel.close("an MS/TP port has one line, and a newer one has connected");
      }
    }

    @Override
    public void closed(Channel channel, String why) {
      if (runner != null && runner.uses(channel)) {
        trouble = channel.label() + " closed: " + why;
        stopRunner();
      }
    }

    @Override
    public String describe(boolean sent, byte[] frame) {
      Octets bytes = Octets.of(frame);
      MstpScanResult scan = MstpScanResult.of(bytes);
      if (scan instanceof MstpScanResult.ValidFrame good) {
        return good.frame().toString();
      }
      return frame.length >= MstpFrame.HEADER ? MstpScanResult.header(bytes).toString() : "padding";
    }
  }
}
