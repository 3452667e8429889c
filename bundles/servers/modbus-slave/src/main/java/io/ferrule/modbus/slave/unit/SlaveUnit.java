package io.ferrule.modbus.slave.unit;

import io.ferrule.api.point.Points;
import io.ferrule.api.point.Write;
import io.ferrule.api.port.Loop;
import io.ferrule.modbus.Frame;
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

/** One running slave: decodes each request and passes it to the handler for its function. */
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

  /** Serves a request. The transaction may end at once, or later. */
  void serve(SlaveTransaction transaction) {
    try {
      plan.functions().check(transaction.frame().function());
      RequestPdu request = RequestPdu.decode(transaction.frame().pdu());
      if (request instanceof ReadRequest read) {
        reads.serve(transaction, reads.imageOf(read), read);
      } else if (request instanceof WriteRequest write) {
        writes.write(transaction, values(write), () -> transaction.respond(write.response()));
      } else if (request instanceof MaskWriteRegisterRequest mask) {
        writes.mask(
            transaction,
            new MaskWriteOperation(plan.map(), mask),
            () -> transaction.respond(mask.response()));
      } else if (request instanceof ReadWriteMultipleRegistersRequest both) {
        ReadRangeImage image = reads.imageOf(both.read());
        // The specification puts the write before the read, so acceptance is not enough.
        writes.write(
            transaction,
            values(both.write()),
            ModbusSlavePlan.ConfirmPolicy.DEVICE,
            () -> reads.serve(transaction, image, both));
      } else if (request instanceof DiagnosticsRequest diagnostics) {
        transaction.respond(DiagnosticsHandler.answer(diagnostics, counters));
      } else {
        transaction.respond(plan.identity().answer((ReadDeviceIdentificationRequest) request));
      }
    } catch (Refusal refusal) {
      transaction.refuse(refusal);
    }
  }

  /** What other units have written for a broadcast. */
  record BroadcastWrites(Set<Write> values, Set<MaskWriteOperation.Target> masked) {}

  /**
   * Carries out a broadcast write. Other requests, and writes that the table refuses, are ignored.
   */
  void broadcast(SlaveTransaction transaction, BroadcastWrites written) {
    transaction.markBroadcast();
    try {
      plan.functions().check(transaction.frame().function());
      RequestPdu request = RequestPdu.decode(transaction.frame().pdu());
      if (request instanceof WriteRequest write) {
        List<Write> fresh = new ArrayList<>(values(write));
        fresh.removeAll(written.values());
        if (!fresh.isEmpty()) {
          writes.write(transaction, fresh, () -> transaction.endSilently());
        }
        if (!transaction.refusedAtOnce()) {
          written.values().addAll(fresh);
        }
      } else if (request instanceof MaskWriteRegisterRequest bits) {
        MaskWriteOperation mask = new MaskWriteOperation(plan.map(), bits);
        mask.leaveOut(written.masked());
        writes.mask(transaction, mask, () -> transaction.endSilently());
        if (!transaction.refusedAtOnce()) {
          written.masked().addAll(mask.targets());
        }
      }
    } catch (Refusal notForThisUnit) {
      transaction.endSilently();
    }
  }

  /** The points that a request writes; none if it will be refused. */
  List<String> targets(Frame frame) {
    try {
      RequestPdu request = RequestPdu.decode(frame.pdu());
      if (request instanceof MaskWriteRegisterRequest mask) {
        return new MaskWriteOperation(plan.map(), mask)
            .targets().stream().map(MaskWriteOperation.Target::point).toList();
      }
      if (request instanceof ReadWriteMultipleRegistersRequest both) {
        request = both.write();
      }
      return request instanceof WriteRequest write
          ? values(write).stream().map(Write::point).toList()
          : List.of();
    } catch (Refusal refused) {
      return List.of();
    }
  }

  private List<Write> values(WriteRequest write) throws Refusal {
    return WriteValueMapper.values(plan.map(), write);
  }
}
