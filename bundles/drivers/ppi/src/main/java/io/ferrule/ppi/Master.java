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
 * Talks to one PLC.
 *
 * <p>A negotiation comes first after a start, a new connection, and any exchange that did not end
 * with its reply. A PLC holds one reply at most, so once the negotiation's has arrived no older one
 * is left, whatever its reference; and it may be another PLC by now.
 */
final class Master implements Dialect<Place> {
  /** An E5 names no station, so a late one must not meet the next request. */
  private static final Duration QUIET = Duration.ofMillis(100);

  /** The least that a PDU needs to write a 64-bit value. */
  private static final int USELESS_PDU = 36;

  private final Options options;
  private final Work<Place> work;
  private final Bystanders bystanders;
  private final References references = new References();
  private int pduSize = Job.USUAL_PDU;
  private boolean sizeKnown;
  private @Nullable Channel inStepOn;

  Master(Options options, Work<Place> work) {
    this.options = options;
    this.work = work;
    this.bystanders = new Bystanders(options.master(), work);
  }

  @Override
  public List<List<FieldPoint<Place>>> planReads(List<FieldPoint<Place>> points) {
    return Packing.reads(points, pduSize, options.maxGap());
  }

  @Override
  public List<List<Command<Place>>> planWrites(List<Command<Place>> commands) {
    for (Command<Place> command : commands) {
      try {
        Writing.encode(command);
      } catch (BadInput bad) {
        return List.of(List.of(command)); // it fails alone, before any other value is sent
      }
    }
    // Unlike a read, a write cannot be planned again once the size is known.
    return Packing.writes(commands, sizeKnown ? pduSize : Job.SMALLEST_PDU);
  }

  @Override
  public Optional<Value> readsBackAs(Command<Place> command) {
    Place place = command.point().address();
    try {
      return place.isBit()
          ? Optional.ofNullable(command.value())
          : Optional.of(place.decode(Bytes.of(Writing.encode(command))));
    } catch (BadInput noReading) {
      return Optional.empty();
    }
  }

  @Override
  public Exchange begin(io.ferrule.polling.Job<Place> job, Line line) {
    bystanders.review(line.now());
    Conversation conversation =
        new Conversation(
            line, options, references, bystanders, work, () -> inStepOn = line.channel());
    if (job instanceof Read<Place> read) {
      Task task = new Reading(read, options.maxGap());
      inStep(line, conversation, task, () -> read(read, task, conversation));
    } else if (job instanceof Write<Place> write) {
      try {
        Task task = new Writing(write);
        inStep(line, conversation, task, () -> write(task, conversation));
      } catch (BadInput bad) {
        write.done(new WriteResult(Outcome.BAD_VALUE, String.valueOf(bad.getMessage())));
      }
    }
    return conversation;
  }

  @Override
  public Duration gap(Channel channel) {
    return options.gapAt(channel.characterTime());
  }

  @Override
  public Duration quietAfterTimeout() {
    return QUIET;
  }

  @Override
  public void leftovers(Channel channel) {
    bystanders.overhear(channel);
  }

  @Override
  public String describe(boolean sent, byte[] frame) {
    return Words.describe(frame);
  }

  private void inStep(Line line, Conversation conversation, Task task, Runnable then) {
    if (line.channel().equals(inStepOn)) {
      then.run();
    } else {
      conversation.start(new Negotiation(task, then));
    }
  }

  private void read(Read<Place> read, Task task, Conversation conversation) {
    if (task.job(0).fits(pduSize)) {
      inStepOn = null;
      conversation.start(task);
    } else if (read.points().size() > 1) {
      read.again();
    } else {
      read.failed(tooLarge());
    }
  }

  private void write(Task task, Conversation conversation) {
    if (task.job(0).fits(pduSize)) {
      inStepOn = null;
      conversation.start(task);
    } else {
      task.notTaken(tooLarge());
    }
  }

  private String tooLarge() {
    return "too long for this PLC, whose PDU size is " + pduSize + " bytes";
  }

  /** Asks for the PDU size. A PLC that will not say gets the size that every CPU takes. */
  private final class Negotiation implements Task {
    private final Task waiting;
    private final Runnable then;

    Negotiation(Task waiting, Runnable then) {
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
          reply instanceof Reply.Setup setup && setup.pduSize() >= USELESS_PDU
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
