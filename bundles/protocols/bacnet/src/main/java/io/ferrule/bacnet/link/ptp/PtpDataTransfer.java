package io.ferrule.bacnet.link.ptp;

import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.link.PtpSettings;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Data transfer during one connection: sequence bits, acknowledgements and flow control. */
public final class PtpDataTransfer {
  /** With this many NPDUs waiting, the peer is told to stop sending requests. */
  static final int MAX_QUEUED = 16;

  /**
   * Who-Is-Router-To-Network, which changes nothing anywhere. It is repeated in place of an NPDU
   * that must not arrive twice, since some peers deliver duplicates. Whether or not the original
   * arrived, its Ack brings the sequence bits back into step.
   */
  private static final Octets HARMLESS_NPDU = Octets.of((byte) 0x01, (byte) 0x80, (byte) 0x00);

  private final PtpSettings settings;
  private final PtpFrameSender wire;
  private final Deque<Octets> queue = new ArrayDeque<>();
  private int sendBit;
  private int receiveBit;
  private boolean blocked = true;
  private boolean saidXoff;
  private long sentAt;
  private @Nullable UnacknowledgedFrame pending;

  PtpDataTransfer(PtpSettings settings, PtpFrameSender wire, long now) {
    this.settings = settings;
    this.wire = wire;
    this.sentAt = now;
  }

  /** The whole state while {@link #idle}, packed for {@link #restore}. */
  public int save() {
    return sendBit | (receiveBit << 1) | (blocked ? 4 : 0);
  }

  void restore(int saved) {
    sendBit = saved & 1;
    receiveBit = (saved >> 1) & 1;
    blocked = (saved & 4) != 0;
  }

  public boolean idle() {
    return pending == null && queue.isEmpty();
  }

  public boolean blocked() {
    return blocked;
  }

  void heartbeat() {
    saidXoff = !hasRoom();
    sentAt = wire.send(PtpFrame.of(saidXoff ? PtpFrame.HEARTBEAT_XOFF : PtpFrame.HEARTBEAT_XON));
  }

  /** Queues an NPDU; false if the queue is full. */
  public boolean enqueue(Octets npdu) {
    if (!hasRoom()) {
      return false;
    }
    queue.add(npdu);
    sendNext();
    return true;
  }

  /** Sends an NPDU that must not arrive twice. Call it only while idle and not blocked. */
  public void sendOnce(Octets npdu, BooleanSupplier stillWanted) {
    pending = new UnacknowledgedFrame(npdu, stillWanted);
    transmit(pending);
  }

  /** Answers a Data frame; true if it is new, and so has to be delivered. */
  boolean data(int sequence) {
    if (sequence != receiveBit) {
      answer(PtpFrame.ACK, sequence, hasRoom());
      return false;
    } else if (!hasRoom()) {
      answer(PtpFrame.NAK, sequence, false);
      return false;
    }
    receiveBit ^= 1;
    // Its reply may take the last place in the queue.
    answer(PtpFrame.ACK, sequence, queue.size() < MAX_QUEUED - 1);
    return true;
  }

  void damaged(int sequence) {
    answer(PtpFrame.NAK, sequence, hasRoom());
  }

  /** Takes a Heartbeat, Ack or Nak. */
  void flow(PtpFrame frame, long now) {
    blocked = !frame.saysXon();
    if (pending != null && frame.sequence() == sendBit) {
      if (frame.isAck()) {
        pending = null;
        sendBit ^= 1;
      } else if (frame.isNak()) {
        pending.refused = true;
        pending.dueAt = now;
      }
    }
    sendNext();
  }

  /** Sends any repeat or Heartbeat that is due; false if a frame has used all its retries. */
  boolean tick(long now) {
    if (pending != null && !blocked && now - pending.dueAt >= 0) {
      if (pending.sends > settings.retries()) {
        return false;
      }
      // Only a Nak proves that the peer did not take the frame.
      if (pending.stillWanted != null && !(pending.refused && pending.stillWanted.getAsBoolean())) {
        pending.npdu = HARMLESS_NPDU;
      }
      transmit(pending);
    }
    if (now - heartbeatAt() >= 0 || (saidXoff && hasRoom())) {
      heartbeat();
    }
    return true;
  }

  long nextTick() {
    return pending == null || blocked
        ? heartbeatAt()
        : MonotonicTime.earlier(pending.dueAt, heartbeatAt());
  }

  private long heartbeatAt() {
    return sentAt + settings.heartbeat().toNanos();
  }

  private boolean hasRoom() {
    return queue.size() < MAX_QUEUED;
  }

  private void answer(int kind, int sequence, boolean xon) {
    saidXoff = !xon;
    sentAt = wire.send(PtpFrame.answer(kind, sequence, xon));
  }

  private void sendNext() {
    if (pending == null && !blocked && !queue.isEmpty()) {
      pending = new UnacknowledgedFrame(queue.remove(), null);
      transmit(pending);
    }
  }

  private void transmit(UnacknowledgedFrame frame) {
    frame.sends++;
    frame.refused = false;
    sentAt = wire.send(new PtpFrame(PtpFrame.DATA + sendBit, frame.npdu));
    frame.dueAt = sentAt + settings.ackTimeout().toNanos();
  }

  private static final class UnacknowledgedFrame {
    /** Present if the NPDU must not arrive twice. */
    final @Nullable BooleanSupplier stillWanted;

    Octets npdu;
    int sends;
    boolean refused;
    long dueAt;

    UnacknowledgedFrame(Octets npdu, @Nullable BooleanSupplier stillWanted) {
      this.npdu = npdu;
      this.stillWanted = stillWanted;
    }
  }
}
