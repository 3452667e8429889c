package io.ferrule.bacnet.server.mstp;

import io.ferrule.bacnet.application.Narrator;
import io.ferrule.bacnet.encoding.Encoder;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.link.Crc;
import io.ferrule.bacnet.server.link.PasswordServices;

/** An MS/TP frame. It prints decoded. */
record MstpFrame(int type, int destination, int source, Octets data) {
  static final int TOKEN = 0;
  static final int POLL_FOR_MASTER = 1;
  static final int REPLY_TO_POLL = 2;
  static final int TEST_REQUEST = 3;
  static final int TEST_RESPONSE = 4;
  static final int DATA_EXPECTING_REPLY = 5;
  static final int DATA = 6;
  static final int REPLY_POSTPONED = 7;

  static final int BROADCAST = 255;
  static final int MAX_DATA = 501;
  static final int HEADER = 8;
  static final int PREAMBLE_1 = 0x55;
  static final int PREAMBLE_2 = 0xFF;

  MstpFrame(int type, int destination, int source) {
    this(type, destination, source, Octets.EMPTY);
  }

  boolean carriesNpdu() {
    return (type == DATA || type == DATA_EXPECTING_REPLY) && data.length() > 0;
  }

  /** Whether its receiver may answer without the token. */
  boolean expectsReply() {
    return type == DATA_EXPECTING_REPLY && destination != BROADCAST;
  }

  /**
   * DeviceCommunicationControl and ReinitializeDevice carry a password, and a malformed message
   * might be either.
   */
  boolean mayHoldPassword() {
    return carriesNpdu() && PasswordServices.mayHoldPassword(data);
  }

  Octets encode() {
    Octets header =
        new Encoder().octet(type).octet(destination).octet(source).word(data.length()).done();
    Encoder out =
        new Encoder().octet(PREAMBLE_1).octet(PREAMBLE_2).octets(header).octet(Crc.header(header));
    if (data.length() > 0) {
      int crc = Crc.data(data);
      out.octets(data).octet(crc).octet(crc >> 8);
    }
    return out.done();
  }

  @Override
  public String toString() {
    String what =
        switch (type) {
          case TOKEN -> "Token";
          case POLL_FOR_MASTER -> "Poll For Master";
          case REPLY_TO_POLL -> "Reply To Poll For Master";
          case TEST_REQUEST -> "Test Request";
          case TEST_RESPONSE -> "Test Response";
          case DATA_EXPECTING_REPLY, DATA ->
              carriesNpdu() ? Narrator.describe(data) : "Data, not shown";
          case REPLY_POSTPONED -> "Reply Postponed";
          default -> "frame type " + type;
        };
    return source
        + " to "
        + (destination == BROADCAST ? "all" : Integer.toString(destination))
        + ": "
        + what;
  }
}
