package io.ferrule.modbus.slave.unit;

import io.ferrule.api.point.Points;
import io.ferrule.api.point.Write;
import io.ferrule.api.port.Loop;
import io.ferrule.modbus.Refusal;
import io.ferrule.modbus.pdu.request.DiagnosticsRequest;
import io.ferrule.modbus.pdu.request.MaskWriteRegisterRequest;
import io.ferrule.modbus.pdu.request.ReadDeviceIdentificationRequest;
import io.ferrule.modbus.pdu.request.ReadRequest;
import io.ferrule.modbus.pdu.request.ReadWriteMultipleRegistersRequest;
import io.ferrule.modbus.pdu.request.RequestPdu;
import io.ferrule.modbus.pdu.request.WriteRequest;
import io.ferrule.modbus.slave.ModbusSlavePlan;
import io.ferrule.modbus.slave.table.WriteValueMapper;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** One slave at work: does what each request asks. */
public final class SlaveUnit {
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
    try {
      RequestPdu request = RequestPdu.decode(job.frame().pdu());
      if (request instanceof ReadRequest read) {
        reads.serve(job, reads.imageOf(read), read::response);
      } else if (request instanceof WriteRequest write) {
        writes.write(job, values(write), () -> job.respond(write.response()));
      } else if (request instanceof MaskWriteRegisterRequest mask) {
        writes.mask(
            job, new MaskWriteOperation(plan.map(), mask), () -> job.respond(mask.response()));
      } else if (request instanceof ReadWriteMultipleRegistersRequest both) {
        ReadRangeImage image = reads.imageOf(both.read());
        // The specification puts the write before the read, so acceptance is not enough.
        writes.write(
            job,
            values(both.write()),
            ModbusSlavePlan.ConfirmPolicy.DEVICE,
            () -> reads.serve(job, image, both::response));
      } else if (request instanceof DiagnosticsRequest diagnostics) {
        job.respond(DiagnosticsHandler.answer(diagnostics, counters));
      } else {
        job.respond(plan.identity().answer((ReadDeviceIdentificationRequest) request));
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
      RequestPdu request = RequestPdu.decode(job.frame().pdu());
      if (request instanceof WriteRequest write) {
        List<Write> fresh = new ArrayList<>(values(write));
        fresh.removeIf(value -> written.contains(value.point()));
        fresh.forEach(value -> written.add(value.point()));
        if (!fresh.isEmpty()) {
          writes.write(job, fresh, () -> job.endSilently());
        }
      } else if (request instanceof MaskWriteRegisterRequest bits) {
        MaskWriteOperation mask = new MaskWriteOperation(plan.map(), bits);
        mask.leaveOut(written);
        written.addAll(mask.targets());
        writes.mask(job, mask, () -> job.endSilently());
      }
    } catch (Refusal notForThisUnit) {
      job.endSilently();
    }
  }

  private List<Write> values(WriteRequest write) throws Refusal {
    return WriteValueMapper.values(plan.map(), write);
  }
}
