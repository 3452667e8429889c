package io.ferrule.s7.codec;

import io.ferrule.s7.Bytes;
import io.ferrule.s7.Codes;
import io.ferrule.s7.Item;
import io.ferrule.s7.ItemData;
import io.ferrule.s7.Job;
import io.ferrule.s7.Reply;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;

/** Decodes S7 PDUs, and checks every length in them. */
public final class PduReader {
  private static final int JOB_HEADER = 10;

  private final Bytes bytes;
  private int position;

  private PduReader(Bytes bytes) {
    this.bytes = bytes;
  }

  /** The PDU reference of anything with an S7 header, so that a refusal can carry it. */
  public static OptionalInt reference(Bytes pdu) {
    return pdu.length() >= JOB_HEADER && pdu.at(0) == PduCodes.PROTOCOL_ID
        ? OptionalInt.of(pdu.at(4) << 8 | pdu.at(5))
        : OptionalInt.empty();
  }

  public static Job job(Bytes pdu) throws MalformedPduException {
    PduSections parts = parts(pdu, true);
    PduReader parameters = parts.parameters();
    int function = parameters.number(1);
    Job job =
        switch (function) {
          case PduCodes.SETUP_COMMUNICATION ->
              new Job.Setup(parts.reference(), parameters.pduSize());
          case PduCodes.READ_VAR -> new Job.Read(parts.reference(), parameters.items());
          case PduCodes.WRITE_VAR -> {
            List<Item> items = parameters.items();
            yield new Job.Write(parts.reference(), items, parts.data().values(items.size(), true));
          }
          default -> throw unsupported(function);
        };
    parts.end();
    return job;
  }

  public static Reply reply(Bytes pdu) throws MalformedPduException {
    PduSections parts = parts(pdu, false);
    if (parts.error() != 0) {
      return new Reply.Refusal(parts.reference(), parts.error());
    }
    PduReader parameters = parts.parameters();
    int function = parameters.number(1);
    Reply reply =
        switch (function) {
          case PduCodes.SETUP_COMMUNICATION ->
              new Reply.Setup(parts.reference(), parameters.pduSize());
          case PduCodes.READ_VAR ->
              new Reply.Read(parts.reference(), parts.data().values(parameters.number(1), false));
          case PduCodes.WRITE_VAR ->
              new Reply.Write(parts.reference(), parts.data().codes(parameters.number(1)));
          default -> throw unsupported(function);
        };
    parts.end();
    return reply;
  }

  private static PduSections parts(Bytes pdu, boolean job) throws MalformedPduException {
    int reference = reference(pdu).orElseThrow(() -> new MalformedPduException("not an S7 PDU"));
    int type = pdu.at(1);
    if (job ? type != PduCodes.JOB : type != PduCodes.ACK && type != PduCodes.ACK_DATA) {
      throw new MalformedPduException("a PDU of type " + type);
    }
    PduReader in = new PduReader(pdu);
    in.take(6);
    int parameterLength = in.number(2);
    int dataLength = in.number(2);
    int error = job ? 0 : in.number(2);
    PduReader parameters = new PduReader(in.take(parameterLength));
    PduReader data = new PduReader(in.take(dataLength));
    in.end(0);
    return new PduSections(reference, error, parameters, data);
  }

  private static MalformedPduException unsupported(int function) {
    return new MalformedPduException(
        switch (function) {
          case PduCodes.PLC_CONTROL -> "RUN";
          case PduCodes.PLC_STOP -> "STOP";
          default -> "function %02X".formatted(function);
        });
  }

  private int pduSize() throws MalformedPduException {
    take(5);
    return number(2);
  }

  private List<Item> items() throws MalformedPduException {
    int count = number(1);
    if (count == 0) {
      throw new MalformedPduException("a job without items");
    }
    List<Item> items = new ArrayList<>();
    while (items.size() < count) {
      if (number(3) != PduCodes.S7ANY_ITEM) {
        throw new MalformedPduException("an item of an unknown form");
      }
      items.add(new Item(number(1), number(2), number(2), number(1), number(3)));
    }
    return items;
  }

  private List<ItemData> values(int count, boolean written) throws MalformedPduException {
    List<ItemData> values = new ArrayList<>();
    while (values.size() < count) {
      take(position % 2);
      int code = number(1);
      int type = number(1);
      int length = number(2);
      if (!written && code != Codes.OK) {
        values.add(ItemData.failed(code)); // no data follows, whatever the length says
      } else if (PduCodes.lengthInBits(type)) {
        values.add(new ItemData(code, type, take((length + 7) / 8)));
      } else {
        values.add(new ItemData(code, type, take(length)));
      }
    }
    return values;
  }

  private List<Integer> codes(int count) throws MalformedPduException {
    List<Integer> codes = new ArrayList<>();
    while (codes.size() < count) {
      codes.add(number(1));
    }
    return codes;
  }

  private int number(int size) throws MalformedPduException {
    Bytes field = take(size);
    int value = 0;
    for (int i = 0; i < size; i++) {
      value = value << 8 | field.at(i);
    }
    return value;
  }

  private Bytes take(int length) throws MalformedPduException {
    if (length > bytes.length() - position) {
      throw new MalformedPduException("a PDU that is shorter than it says");
    }
    position += length;
    return bytes.slice(position - length, length);
  }

  private void end(int spare) throws MalformedPduException {
    if (bytes.length() - position > spare) {
      throw new MalformedPduException("a PDU that is longer than it says");
    }
  }

  private record PduSections(int reference, int error, PduReader parameters, PduReader data) {
    void end() throws MalformedPduException {
      parameters.end(0);
      data.end(data.position % 2); // some stations pad the last item too
    }
  }
}
