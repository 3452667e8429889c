package io.ferrule.bacnet.server.mstp;

import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.Decoder;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.Octets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * What a node leaves with the port for the next: its place in the ring, the messages that its
 * server has not seen, and its unsent frames.
 *
 * @param tokenSince when it stopped while holding the token, if it did
 */
record MstpPortNote(
    TokenRingState ring,
    OptionalLong tokenSince,
    List<MstpReceiveBuffer.BufferedNpdu> undelivered,
    List<MstpSendQueue.QueuedFrame> unsent) {
  private static final Datum FORMAT = new Datum.Text("io.ferrule.bacnet.server.mstp/2");

  /** The older format, which has only the ring and the unsent frames. */
  private static final Datum FIRST_FORMAT = new Datum.Text("io.ferrule.bacnet.server.mstp/1");

  /** Empty unless it was left by a node with the same addresses. */
  static Optional<MstpPortNote> decode(byte[] bytes, MstpSettings settings) {
    try {
      Decoder in = new Decoder(Octets.of(bytes));
      Datum format = in.datum();
      boolean full = format.equals(FORMAT);
      if (!(full || format.equals(FIRST_FORMAT))
          || in.octet() != settings.mac()
          || in.octet() != settings.maxMaster()) {
        return Optional.empty();
      }
      TokenRingState ring = new TokenRingState(in.octet(), in.octet(), in.octet());
      OptionalLong tokenSince = full && flag(in) ? OptionalLong.of(time(in)) : OptionalLong.empty();
      List<MstpReceiveBuffer.BufferedNpdu> unseen = new ArrayList<>();
      for (int left = full ? in.octet() : 0; left > 0; left--) {
        unseen.add(
            new MstpReceiveBuffer.BufferedNpdu(
                in.octet(), flag(in), in.octets(in.word()), time(in)));
      }
      List<MstpSendQueue.QueuedFrame> unsent = new ArrayList<>();
      while (in.hasMore()) {
        MstpFrame frame =
            new MstpFrame(in.octet(), in.octet(), settings.mac(), in.octets(in.word()));
        long since = time(in);
        RequestFingerprint fingerprint =
            full && flag(in) ? new RequestFingerprint(in.unsigned(0), in.unsigned(1)) : null;
        unsent.add(new MstpSendQueue.QueuedFrame(frame, since, fingerprint));
      }
      return Optional.of(new MstpPortNote(ring, tokenSince, unseen, unsent));
    } catch (Malformed foreign) {
      return Optional.empty();
    }
  }

  byte[] encode(MstpSettings settings) {
    Encoder out = new Encoder().datum(FORMAT).octet(settings.mac()).octet(settings.maxMaster());
    out.octet(ring.next()).octet(ring.polled()).octet(ring.tokens());
    out.datum(new Datum.Bool(tokenSince.isPresent()));
    tokenSince.ifPresent(since -> out.datum(new Datum.Signed(since)));
    out.octet(undelivered.size());
    for (MstpReceiveBuffer.BufferedNpdu entry : undelivered) {
      out.octet(entry.source()).datum(new Datum.Bool(entry.broadcast()));
      out.word(entry.npdu().length())
          .octets(entry.npdu())
          .datum(new Datum.Signed(entry.arrivedAt()));
    }
    for (MstpSendQueue.QueuedFrame waiting : unsent) {
      MstpFrame frame = waiting.frame();
      RequestFingerprint fingerprint = waiting.fingerprint();
      out.octet(frame.type()).octet(frame.destination());
      out.word(frame.data().length()).octets(frame.data()).datum(new Datum.Signed(waiting.since()));
      out.datum(new Datum.Bool(fingerprint != null));
      if (fingerprint != null) {
        out.unsigned(0, fingerprint.transaction()).unsigned(1, fingerprint.request());
      }
    }
    return out.done().toArray();
  }

  private static boolean flag(Decoder in) throws Malformed {
    return in.datum(Datum.Bool.class).value();
  }

  private static long time(Decoder in) throws Malformed {
    return in.datum(Datum.Signed.class).value();
  }
}
