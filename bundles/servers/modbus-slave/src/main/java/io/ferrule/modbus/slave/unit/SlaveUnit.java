package io.ferrule.modbus.slave.unit;

import io.ferrule.api.point.Points;
import io.ferrule.api.point.Write;
import io.ferrule.api.port.Loop;
import io.ferrule.modbus.Refusal;
import io.ferrule.modbus.Request;
import io.ferrule.modbus.slave.ModbusSlavePlan;
import io.ferrule.modbus.slave.table.WriteValueMapper;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** One slave at work: does what each request asks. */
public final class SlaveUnit {
  /** Function, address, and the count or the one value. */
  private static final int WRITE_REPLY = 5;

  private final ModbusSlavePlan plan;
  private final DiagnosticCounters counters;
  private final ReadRequestHandler reads;
  private final WriteRequestHandler writes;
  private final SlaveStatusReporter statusReporter;

  SlaveUnit(
      ModbusSlavePlan plan,
      DiagnosticCounters counters,
      Loop loop,
      Points points,
      WriteRequestHandler writes) {
    this.plan = plan;
    this.counters = counters;
    this.reads = new ReadRequestHandler(plan, loop, points);
    this.writes = writes;
    this.statusReporter = new SlaveStatusReporter(plan.name(), counters, loop);
  }

  public ModbusSlavePlan plan() {
    return plan;
  }

  public int number() {
    return plan.unit();
  }

  public SlaveStatusReporter statusReporter() {
    return statusReporter;
  }

  public void count(DiagnosticCounter counter) {
    counters.count(counter);
  }

  /** Ends the job, now or later. */
  void serve(SlaveTransaction job) {
    byte[] pdu = job.frame().pdu();
    try {
      Request request = Request.decode(pdu);
      if (request instanceof Request.Read read) {
        reads.serve(job, reads.imageOf(read));
      } else if (request instanceof Request.Write write) {
        writes.write(job, values(write), () -> job.finish(Arrays.copyOf(pdu, WRITE_REPLY)));
      } else if (request instanceof Request.MaskWrite mask) {
        writes.mask(job, new MaskWriteOperation(plan.map(), mask), () -> job.finish(pdu));
      } else if (request instanceof Request.ReadWrite both) {
        ReadRangeImage window = reads.imageOf(both.read());
        // The specification puts the write before the read, so acceptance is not enough.
        writes.write(
            job,
            values(both.write()),
            ModbusSlavePlan.ConfirmPolicy.DEVICE,
            () -> reads.serve(job, window));
      } else if (request instanceof Request.Diagnose diagnose) {
        job.finish(DiagnosticsHandler.answer(diagnose, pdu, counters));
      } else {
        job.finish(plan.identity().answer((Request.Identify) request, pdu));
      }
    } catch (Refusal refusal) {
      job.refuse(refusal);
    }
  }

  /**
   * Does a broadcast, unless it needs an answer or does not suit the table.
   *
   * @param written the points that other units have written for it; this unit's are added
   */
  void broadcast(SlaveTransaction job, Set<String> written) {
    try {
      Request request = Request.decode(job.frame().pdu());
      if (request instanceof Request.Write write) {
        List<Write> fresh = new ArrayList<>(values(write));
        fresh.removeIf(value -> written.contains(value.point()));
        fresh.forEach(value -> written.add(value.point()));
        if (!fresh.isEmpty()) {
          writes.write(job, fresh, () -> job.finish(null));
        }
      } else if (request instanceof Request.MaskWrite bits) {
        MaskWriteOperation mask = new MaskWriteOperation(plan.map(), bits);
        mask.leaveOut(written);
        written.addAll(mask.targets());
        writes.mask(job, mask, () -> job.finish(null));
      }
    } catch (Refusal notForThisUnit) {
      job.finish(null);
    }
  }

  private List<Write> values(Request.Write write) throws Refusal {
    return WriteValueMapper.values(plan.map(), write);
  }
}
