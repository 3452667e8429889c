package io.ferrule.simulator.meter;

import io.ferrule.api.config.Status;
import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Lease;
import io.ferrule.api.port.Receiver;
import io.ferrule.modbus.Direction;
import io.ferrule.modbus.ExceptionCode;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.Octets;
import io.ferrule.modbus.Refusal;
import io.ferrule.modbus.pdu.request.ReadRequest;
import io.ferrule.modbus.pdu.request.RequestPdu;
import io.ferrule.modbus.pdu.request.WriteRequest;
import io.ferrule.modbus.pdu.response.ExceptionResponse;
import io.ferrule.modbus.pdu.response.ResponsePdu;
import io.ferrule.simulator.SimulatorKind.Simulation;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Map;

/** Finds the requests for one meter on its port, and answers them. */
record SimulatedMeter(MeterSimulatorPlan plan, Lease lease, MeterRegisters registers)
    implements Receiver, Simulation {
  /** Part of a frame that is this old will never be whole. */
  private static final long BROKEN_OFF = Duration.ofMillis(500).toNanos();

  @Override
  public Status status() {
    String trouble = lease.trouble().orElse("");
    return new Status(trouble.isEmpty() ? Status.State.OK : Status.State.DOWN, trouble, Map.of());
  }

  @Override
  public void close() {
    lease.close();
  }

  @Override
  public void received(Channel channel) {
    Framing framing = Framing.usualOn(channel.medium());
    Octets in = Octets.of(channel);
    while (in.size() > 0) {
      int length = framing.measure(in, 0, Direction.REQUEST);
      if (lease.now() - channel.arrivedAt(0) > BROKEN_OFF) {
        channel.drop(1, "too old to answer");
      } else if (length == Framing.INCOMPLETE) {
        return;
      } else if (framing.intact(in, 0, length)) {
        Frame request = framing.decode(channel.take(length));
        if (request.unit() == plan.unit()) {
          channel.send(framing.encode(request.reply(answer(request).encode())));
        }
      } else {
        channel.drop(1, "not the start of a request");
      }
    }
  }

  @Override
  public String describe(boolean sent, byte[] frame) {
    Direction direction = sent ? Direction.REPLY : Direction.REQUEST;
    String rtu = Framing.RTU.describe(frame, direction);
    return rtu.isEmpty() ? Framing.TCP.describe(frame, direction) : rtu;
  }

  private ResponsePdu answer(Frame frame) {
    try {
      RequestPdu request = RequestPdu.decode(frame.pdu());
      if (request instanceof ReadRequest read) {
        return read.response(ByteBuffer.wrap(registers.read(read, lease.now())));
      }
      if (request instanceof WriteRequest write) {
        registers.write(write);
        return write.response();
      }
      return new ExceptionResponse(frame.function(), ExceptionCode.ILLEGAL_FUNCTION);
    } catch (Refusal refusal) {
      return new ExceptionResponse(frame.function(), refusal.code());
    }
  }
}
