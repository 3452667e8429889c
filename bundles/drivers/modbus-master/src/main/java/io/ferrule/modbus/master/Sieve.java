package io.ferrule.modbus.master;

import io.ferrule.api.port.Channel;
import io.ferrule.modbus.Direction;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.Octets;

/** Picks frames out of what comes back after one request: past its echo, noise and damage. */
final class Sieve {
  private final Channel channel;
  private final Framing framing;
  private final Query query;
  private final byte[] request;
  private final Octets in;
  private boolean echoed;
  private int junk;

  /** What the oldest bytes are. */
  sealed interface Find {}

  /** A sound frame, which has been taken from the channel. */
  record Whole(Frame frame) implements Find {}

  /** The request itself, which has been taken from the channel. */
  record Echo() implements Find {}

  /**
   * Bytes to drop.
   *
   * @param reply they are the whole reply, with a bad checksum
   */
  record Junk(int length, boolean reply) implements Find {}

  /** Nothing, or part of a frame. */
  record More() implements Find {}

  Sieve(Channel channel, Framing framing, Query query, byte[] request) {
    this.channel = channel;
    this.framing = framing;
    this.query = query;
    this.request = request;
    this.in = Octets.of(channel);
  }

  boolean echoed() {
    return echoed;
  }

  boolean noisy() {
    return junk > 0;
  }

  /** Whether so much was unreadable that it may have been a damaged echo. */
  boolean obscured() {
    return 2 * junk >= request.length;
  }

  /** Whether nothing has come, or waits, that may be an echo. */
  boolean showsNoEcho() {
    return !echoed && !obscured() && in.size() == 0;
  }

  /**
   * Looks at the oldest bytes.
   *
   * @param ended no more will come, so what looks like the start of another frame is not
   */
  Find next(Adapter.Echoes echoes, boolean ended) {
    if (in.size() == 0) {
      return new More();
    }
    int length = framing.measure(in, 0, Direction.REPLY);
    boolean whole = length > 0 && framing.intact(in, 0, length);
    // The start of a request can be a sound reply, but not with the rest of the request behind it.
    boolean shorter = whole && in.size() < request.length;
    boolean mayBeTheReply =
        switch (echoes) {
          case YES -> false;
          case NO -> query.repeatedByReply() || shorter;
          case UNKNOWN -> query.repeatedByReply() ? obscured() : shorter && ended;
        };
    if (!echoed && !mayBeTheReply && beginsAsRequest()) {
      return echo();
    }
    if (whole) {
      return new Whole(framing.decode(channel.take(length)));
    }
    Find find =
        unsound(length == Framing.INCOMPLETE, ended, !echoed && echoes != Adapter.Echoes.NO);
    if (find instanceof Junk dropped) {
      junk += dropped.length();
    }
    return find;
  }

  private Find echo() {
    if (in.size() < request.length) {
      return new More();
    }
    echoed = true;
    channel.take(request.length);
    return new Echo();
  }

  /** The data of the reply is never searched, since it may look like a frame. */
  private Find unsound(boolean incomplete, boolean ended, boolean echoMayCome) {
    int expected = query.replyLength(framing);
    if (framing == Framing.RTU && (byte) in.at(0) == request[0] && query.begins(in, 1)) {
      boolean mayBeTheEcho = echoMayCome && query.begins(Octets.of(request), 1);
      return incomplete ? new More() : new Junk(expected, !mayBeTheEcho);
    }
    if (incomplete && !ended) {
      int start = in.size() - expected;
      boolean behindNoise = start > 0 && framing.intact(in, start, expected);
      return behindNoise ? new Junk(start, false) : new More();
    }
    // In every framing a reply has the first byte of its request.
    int length = 1;
    while (length < in.size() && (byte) in.at(length) != request[0]) {
      length++;
    }
    return new Junk(length, false);
  }

  private boolean beginsAsRequest() {
    for (int i = 0; i < Math.min(in.size(), request.length); i++) {
      if ((byte) in.at(i) != request[i]) {
        return false;
      }
    }
    return true;
  }
}
