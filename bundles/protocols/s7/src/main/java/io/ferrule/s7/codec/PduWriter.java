package io.ferrule.s7.codec;

import io.ferrule.s7.Bytes;
import io.ferrule.s7.Item;
import io.ferrule.s7.ItemData;
import io.ferrule.s7.Job;
import io.ferrule.s7.Reply;
import java.io.ByteArrayOutputStream;
import java.util.List;

/** Encodes S7 PDUs: a header, parameters, then data, all big-endian. */
public final class PduWriter {

  private final ByteArrayOutputStream parameters = new ByteArrayOutputStream();
  private final ByteArrayOutputStream data = new ByteArrayOutputStream();

  private PduWriter() {}

  public static Bytes job(Job job) {
    PduWriter out = new PduWriter();
    if (job instanceof Job.Setup setup) {
      out.setup(setup.pduSize());
    } else if (job instanceof Job.Read read) {
      out.items(PduCodes.READ_VAR, read.items());
    } else if (job instanceof Job.Write write) {
      out.items(PduCodes.WRITE_VAR, write.items());
      out.values(write.data());
    }
    return out.finish(PduCodes.JOB, job.reference(), 0);
  }

  public static Bytes reply(Reply reply) {
    PduWriter out = new PduWriter();
    if (reply instanceof Reply.Refusal refusal) {
      return out.finish(PduCodes.ACK, reply.reference(), refusal.error());
    }
    if (reply instanceof Reply.Setup setup) {
      out.setup(setup.pduSize());
    } else if (reply instanceof Reply.Read read) {
      out.function(PduCodes.READ_VAR, read.data().size());
      out.values(read.data());
    } else if (reply instanceof Reply.Write write) {
      out.function(PduCodes.WRITE_VAR, write.codes().size());
      write.codes().forEach(out.data::write);
    }
    return out.finish(PduCodes.ACK_DATA, reply.reference(), 0);
  }

  private void function(int function, int count) {
    parameters.write(function);
    parameters.write(count);
  }

  private void setup(int pduSize) {
    function(PduCodes.SETUP_COMMUNICATION, 0);
    put(parameters, 1, 2); // one job at a time, in each direction
    put(parameters, 1, 2);
    put(parameters, pduSize, 2);
  }

  private void items(int function, List<Item> items) {
    function(function, items.size());
    for (Item item : items) {
      put(parameters, PduCodes.S7ANY_ITEM, 3);
      parameters.write(item.transport());
      put(parameters, item.count(), 2);
      put(parameters, item.block(), 2);
      parameters.write(item.areaCode());
      put(parameters, item.address(), 3);
    }
  }

  private void values(List<ItemData> values) {
    for (ItemData value : values) {
      put(data, 0, data.size() % 2); // each item starts on an even byte
      data.write(value.code());
      data.write(value.type());
      boolean inBits = PduCodes.lengthInBits(value.type());
      put(data, value.bytes().length() * (inBits ? 8 : 1), 2);
      data.writeBytes(value.bytes().toArray());
    }
  }

  private Bytes finish(int type, int reference, int error) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(PduCodes.PROTOCOL_ID);
    out.write(type);
    put(out, 0, 2);
    put(out, reference, 2);
    put(out, parameters.size(), 2);
    put(out, data.size(), 2);
    put(out, error, type == PduCodes.JOB ? 0 : 2);
    out.writeBytes(parameters.toByteArray());
    out.writeBytes(data.toByteArray());
    return Bytes.of(out.toByteArray());
  }

  private static void put(ByteArrayOutputStream out, int value, int size) {
    for (int shift = 8 * (size - 1); shift >= 0; shift -= 8) {
      out.write(value >> shift);
    }
  }
}
