package io.ferrule.ppi;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import io.ferrule.api.port.Channel;
import io.ferrule.mapping.BadInput;
import io.ferrule.polling.Command;
import io.ferrule.polling.Dialect;
import io.ferrule.polling.Exchange;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Job.Read;
import io.ferrule.polling.Job.Write;
import io.ferrule.polling.Line;
import io.ferrule.polling.Work;
import io.ferrule.s7.Bytes;
import io.ferrule.s7.Job;
import io.ferrule.s7.Reply;
import io.ferrule.s7.Words;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The PPI master's side of the communication with one PLC.
 *
 * <p>Setup Communication is sent first after a start, a new connection, and any exchange that did
 * not end with its reply. A PLC holds one reply at most, so once the setup's reply has arrived no
 * older one is left, whatever its reference. The PLC may also have been replaced in the meantime.
 */
final class PpiDialect implements Dialect<S7Variable> {
  /** An E5 carries no address, so a late one must not be mistaken for the next request's. */
  private static final Duration QUIET = Duration.ofMillis(100);

  /** The smallest PDU that can write a 64-bit value. */
  private static final int MIN_USABLE_PDU = 36;

  private final PpiSettings ppiSettings;
  private final Work<S7Variable> work;
  private final SecondMasterDetector secondMasters;
  private final PduReferenceCounter references = new PduReferenceCounter();
  private int pduSize = Job.USUAL_PDU;
  private boolean sizeKnown;
  private @Nullable Channel synchronizedOn;

  PpiDialect(PpiSettings ppiSettings, Work<S7Variable> work) {
    this.ppiSettings = ppiSettings;
    this.work = work;
    this.secondMasters = new SecondMasterDetector(ppiSettings.master(), work);
  }

  @Override
  public List<List<FieldPoint<S7Variable>>> planReads(List<FieldPoint<S7Variable>> points) {
    return PduPacker.reads(points, pduSize, ppiSettings.maxGap());
  }

  @Override
  public List<List<Command<S7Variable>>> planWrites(List<Command<S7Variable>> commands) {
    // Unlike a read, a write cannot be planned again once the size is known.
    return PduPacker.writes(commands, sizeKnown ? pduSize : Job.SMALLEST_PDU);
  }

  @Override
  public void check(Command<S7Variable> command) throws BadInput {
    WriteVarOperation.encode(command);
  }

  @Override
  public boolean overlap(FieldPoint<S7Variable> one, FieldPoint<S7Variable> other) {
    return one.address().overlaps(other.address());
  }

  @Override
  public Optional<Value> readsBackAs(Command<S7Variable> command) {
    S7Variable variable = command.point().address();
    try {
      return variable.isBit()
          ? Optional.ofNullable(command.value())
          : Optional.of(variable.decode(Bytes.of(WriteVarOperation.encode(command))));
    } catch (BadInput noReading) {
      return Optional.empty();
    }
  }

  @Override
  public Exchange begin(io.ferrule.polling.Job<S7Variable> job, Line line) {
    secondMasters.expireWarning(line.now());
    PpiExchange exchange =
        new PpiExchange(
            line,
            ppiSettings,
            references,
            secondMasters,
            work,
            () -> synchronizedOn = line.channel());
    if (job instanceof Read<S7Variable> read) {
      S7Operation operation = new ReadVarOperation(read, ppiSettings.maxGap());
      afterSetup(line, exchange, operation, () -> read(read, operation, exchange));
    } else if (job instanceof Write<S7Variable> write) {
      try {
        S7Operation operation = new WriteVarOperation(write);
        afterSetup(line, exchange, operation, () -> write(operation, exchange));
      } catch (BadInput bad) {
        write.done(new WriteResult(Outcome.BAD_VALUE, String.valueOf(bad.getMessage())));
      }
    }
    return exchange;
  }

  @Override
  public Duration gap(Channel channel) {
    return ppiSettings.gapAt(channel.characterTime());
  }

  @Override
  public Duration quietAfterTimeout() {
    return QUIET;
  }

  @Override
  public void leftovers(Channel channel) {
    secondMasters.takeLeftovers(channel);
  }

  @Override
  public String describe(boolean sent, byte[] frame) {
    return Words.describe(frame);
  }

  private void afterSetup(Line line, PpiExchange exchange, S7Operation operation, Runnable then) {
    if (line.channel().equals(synchronizedOn)) {
      then.run();
    } else {
      exchange.start(new SetupCommunication(operation, then));
    }
  }

  private void read(Read<S7Variable> read, S7Operation operation, PpiExchange exchange) {
    if (operation.job(0).fits(pduSize)) {
      synchronizedOn = null;
      exchange.start(operation);
    } else if (read.points().size() > 1) {
      read.again();
    } else {
      read.failed(tooLarge());
    }
  }

  private void write(S7Operation operation, PpiExchange exchange) {
    if (operation.job(0).fits(pduSize)) {
      synchronizedOn = null;
      exchange.start(operation);
    } else {
      operation.notTaken(tooLarge());
    }
  }

  private String tooLarge() {
    return "too long for this PLC, whose PDU size is " + pduSize + " bytes";
  }

  /** Negotiates the PDU size. If the PLC refuses, the size that every CPU accepts is used. */
  private final class SetupCommunication implements S7Operation {
    private final S7Operation waiting;
    private final Runnable then;

    SetupCommunication(S7Operation waiting, Runnable then) {
      this.waiting = waiting;
      this.then = then;
    }

    @Override
    public Job job(int reference) {
      return new Job.Setup(reference, Job.USUAL_PDU);
    }

    @Override
    public void replied(Reply reply) {
      settle(
          reply instanceof Reply.Setup setup && setup.pduSize() >= MIN_USABLE_PDU
              ? Math.min(setup.pduSize(), Job.USUAL_PDU)
              : Job.SMALLEST_PDU);
    }

    @Override
    public void refused(String why) {
      settle(Job.SMALLEST_PDU);
    }

    @Override
    public void notTaken(String why) {
      waiting.notTaken(why);
    }

    @Override
    public void unanswered(String why) {
      waiting.notTaken(why);
    }

    private void settle(int size) {
      sizeKnown = true;
      if (size != pduSize) {
        pduSize = size;
        work.replan();
      }
      then.run();
    }
  }
}
