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
 * @param tokenSince when it fell silent with the token, if it did
 */
record Note(
    Ring ring, OptionalLong tokenSince, List<Intake.Kept> unseen, List<Outbox.Waiting> unsent) {
  private static final Datum FORMAT = new Datum.Text("io.ferrule.bacnet.server.mstp/2");

  /** It has only the ring and the unsent frames. */
  private static final Datum FIRST_FORMAT = new Datum.Text("io.ferrule.bacnet.server.mstp/1");

  /** Empty unless it was left by a node with the same addresses. */
  static Optional<Note> decode(byte[] bytes, MstpSettings settings) {
    try {
      Decoder in = new Decoder(Octets.of(bytes));
      Datum format = in.datum();
      boolean full = format.equals(FORMAT);
      if (!(full || format.equals(FIRST_FORMAT))
          || in.octet() != settings.mac()
          || in.octet() != settings.maxMaster()) {
        return Optional.empty();
      }
      Ring ring = new Ring(in.octet(), in.octet(), in.octet());
      OptionalLong tokenSince = full && flag(in) ? OptionalLong.of(time(in)) : OptionalLong.empty();
      List<Intake.Kept> unseen = new ArrayList<>();
      for (int left = full ? in.octet() : 0; left > 0; left--) {
        unseen.add(new Intake.Kept(in.octet(), flag(in), in.octets(in.word()), time(in)));
      }
      List<Outbox.Waiting> unsent = new ArrayList<>();
      while (in.hasMore()) {
        Frame frame = new Frame(in.octet(), in.octet(), settings.mac(), in.octets(in.word()));
        long since = time(in);
        Ticket ticket = full && flag(in) ? new Ticket(in.unsigned(0), in.unsigned(1)) : null;
        unsent.add(new Outbox.Waiting(frame, since, ticket));
      }
      return Optional.of(new Note(ring, tokenSince, unseen, unsent));
    } catch (Malformed foreign) {
      return Optional.empty();
    }
  }

  byte[] encode(MstpSettings settings) {
    Encoder out = new Encoder().datum(FORMAT).octet(settings.mac()).octet(settings.maxMaster());
    out.octet(ring.next()).octet(ring.polled()).octet(ring.tokens());
    out.datum(new Datum.Bool(tokenSince.isPresent()));
    tokenSince.ifPresent(since -> out.datum(new Datum.Signed(since)));
    out.octet(unseen.size());
    for (Intake.Kept kept : unseen) {
      out.octet(kept.source()).datum(new Datum.Bool(kept.broadcast()));
      out.word(kept.npdu().length()).octets(kept.npdu()).datum(new Datum.Signed(kept.arrivedAt()));
    }
    for (Outbox.Waiting waiting : unsent) {
      Frame frame = waiting.frame();
      Ticket ticket = waiting.ticket();
      out.octet(frame.type()).octet(frame.destination());
      out.word(frame.data().length()).octets(frame.data()).datum(new Datum.Signed(waiting.since()));
      out.datum(new Datum.Bool(ticket != null));
      if (ticket != null) {
        out.unsigned(0, ticket.transaction()).unsigned(1, ticket.request());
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
