package io.ferrule.s7;

import io.ferrule.s7.codec.FrameControl;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Decodes frames as text for the traffic view. */
public final class Words {
  private Words() {}

  /** The frame's meaning, or "" if the bytes are no frame. */
  public static String describe(byte[] bytes) {
    if (!(Framing.scan(bytes) instanceof Framing.Found found)) {
      return "";
    }
    if (found.frame() instanceof Frame.Token token) {
      return token.from() + " to " + token.to() + ": token";
    }
    if (found.frame() instanceof Frame.Telegram telegram) {
      return telegram.from() + " to " + telegram.to() + ": " + telegram(telegram);
    }
    return "acknowledged, or nothing ready";
  }

  private static String telegram(Frame.Telegram telegram) {
    if (telegram.pdu().length() == 0) {
      return bare(telegram);
    }
    try {
      return telegram.fromMaster()
          ? job(Job.parse(telegram.pdu()))
          : reply(Reply.parse(telegram.pdu()));
    } catch (BadPdu bad) {
      return (telegram.fromMaster() ? "request: " : "reply: ") + bad.getMessage();
    }
  }

  private static String bare(Frame.Telegram telegram) {
    if (FrameControl.requestsData(telegram.control())) {
      return "poll";
    }
    if (FrameControl.requestsStatus(telegram.control())) {
      return "status request";
    }
    if (telegram.refuses()) {
      return telegram.busy() ? "refused; an earlier reply may be uncollected" : "refused";
    }
    return !telegram.fromMaster() && FrameControl.function(telegram.control()) == FrameControl.OK
        ? "present"
        : "control %02X".formatted(telegram.control());
  }

  private static String job(Job job) {
    if (job instanceof Job.Read read) {
      return "read " + list(read.items());
    }
    if (job instanceof Job.Write write) {
      return IntStream.range(0, write.items().size())
          .mapToObj(i -> write.items().get(i) + " = " + write.data().get(i).bytes())
          .collect(Collectors.joining(", ", "write ", ""));
    }
    return "propose PDU size " + ((Job.Setup) job).pduSize();
  }

  private static String reply(Reply reply) {
    if (reply instanceof Reply.Read read) {
      return "data " + list(read.data().stream().map(Words::data).toList());
    }
    if (reply instanceof Reply.Write write) {
      return "write " + list(write.codes().stream().map(Codes::item).toList());
    }
    if (reply instanceof Reply.Refusal refusal) {
      return "refused: " + Codes.header(refusal.error());
    }
    return "grant PDU size " + ((Reply.Setup) reply).pduSize();
  }

  private static String data(ItemData data) {
    if (data.code() != Codes.OK) {
      return Codes.item(data.code());
    }
    return data.bytes().length() > 16 ? data.bytes().length() + " bytes" : data.bytes().toString();
  }

  private static String list(List<?> parts) {
    return parts.stream().map(Object::toString).collect(Collectors.joining(", "));
  }
}
