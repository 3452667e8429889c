package io.ferrule.s7.station;

import io.ferrule.api.port.Loop;
import io.ferrule.s7.BadPdu;
import io.ferrule.s7.Bytes;
import io.ferrule.s7.Codes;
import io.ferrule.s7.Cpu;
import io.ferrule.s7.Item;
import io.ferrule.s7.ItemData;
import io.ferrule.s7.Job;
import io.ferrule.s7.Reply;
import io.ferrule.s7.codec.PduCodes;
import io.ferrule.s7.codec.PduReader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/** Refuses what any S7-200 would refuse in a job, and has a {@link Cpu} do the rest. */
final class JobDispatcher {
  static final Runnable NOTHING = () -> {};

  private JobDispatcher() {}

  /** Starts the job in a PDU that has an S7 header, and returns the action that withdraws it. */
  static Runnable start(Bytes pdu, Cpu cpu, String origin, Loop loop, Consumer<Reply> done) {
    Job job;
    try {
      job = Job.parse(pdu);
    } catch (BadPdu bad) {
      done.accept(new Reply.Refusal(PduReader.reference(pdu).orElseThrow(), Codes.UNSUPPORTED));
      return NOTHING;
    }
    if (!job.fits(cpu.pduSize())) {
      done.accept(new Reply.Refusal(job.reference(), Codes.TOO_LARGE));
    } else if (job instanceof Job.Setup setup) {
      done.accept(new Reply.Setup(job.reference(), Math.min(setup.pduSize(), cpu.pduSize())));
    } else if (job instanceof Job.Read read) {
      read(read, cpu, loop, done);
    } else if (job instanceof Job.Write write) {
      return write(write, cpu, origin, loop, done);
    }
    return NOTHING;
  }

  static boolean writes(Bytes pdu) {
    return pdu.length() > 11 && pdu.at(1) == PduCodes.JOB && pdu.at(10) == PduCodes.WRITE_VAR;
  }

  /** The reply to a write whose outcome will never be known. */
  static Reply unfinished(Bytes write) {
    return new Reply.Write(
        PduReader.reference(write).orElseThrow(),
        Collections.nCopies(write.at(11), Codes.HARDWARE_FAULT));
  }

  private static void read(Job.Read job, Cpu cpu, Loop loop, Consumer<Reply> done) {
    List<Integer> checks = job.items().stream().map(JobDispatcher::check).toList();
    cpu.read(
        job.items().stream().filter(item -> check(item) == Codes.OK).toList(),
        loop,
        data ->
            done.accept(new Reply.Read(job.reference(), merge(checks, data, ItemData::failed))));
  }

  private static Runnable write(
      Job.Write job, Cpu cpu, String origin, Loop loop, Consumer<Reply> done) {
    List<Integer> checks = new ArrayList<>();
    List<Item> items = new ArrayList<>();
    List<Bytes> data = new ArrayList<>();
    for (int i = 0; i < job.items().size(); i++) {
      Item item = job.items().get(i);
      Bytes bytes = job.data().get(i).bytes();
      int check = check(item);
      checks.add(check == Codes.OK && bytes.length() != item.length() ? Codes.MISMATCH : check);
      if (checks.get(i) == Codes.OK) {
        items.add(item);
        data.add(bytes);
      }
    }
    return cpu.write(
        items,
        data,
        origin,
        loop,
        codes -> done.accept(new Reply.Write(job.reference(), merge(checks, codes, code -> code))));
  }

  /** {@link Codes#OK}, or the return code of an item that no S7-200 accepts. */
  private static int check(Item item) {
    if (item.area().isEmpty() || (item.isBit() && item.count() != 1)) {
      return Codes.NOT_ALLOWED;
    }
    int transport = item.transport();
    if (item.area().orElseThrow().numbered()) {
      return transport == item.areaCode() && item.count() > 0 ? Codes.OK : Codes.NOT_ALLOWED;
    }
    if (!item.isBit()
        && transport != PduCodes.ITEM_BYTE
        && transport != PduCodes.ITEM_WORD
        && transport != PduCodes.ITEM_DOUBLE_WORD) {
      return PduCodes.TYPE_NOT_SUPPORTED;
    }
    return item.count() == 0 || (!item.isBit() && item.bit() != 0) ? Codes.OUT_OF_RANGE : Codes.OK;
  }

  private static <T> List<T> merge(List<Integer> checks, List<T> served, IntFunction<T> refused) {
    Iterator<T> next = served.iterator();
    List<T> all = new ArrayList<>();
    for (int check : checks) {
      all.add(check == Codes.OK ? next.next() : refused.apply(check));
    }
    return all;
  }
}
