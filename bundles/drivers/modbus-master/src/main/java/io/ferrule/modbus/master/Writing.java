package io.ferrule.modbus.master;

import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import io.ferrule.mapping.BadInput;
import io.ferrule.modbus.ExceptionCode;
import io.ferrule.modbus.Octets;
import io.ferrule.modbus.Request;
import io.ferrule.polling.Command;
import io.ferrule.polling.Job;
import java.nio.ByteBuffer;

/** Writes one point: with one request that changes it, and never a second. */
final class Writing {
  private final Job.Write<Place> write;
  private final Options options;
  private final Conversation conversation;
  private final Place place;
  private final byte[] bytes;

  Writing(Job.Write<Place> write, Options options, Conversation conversation) throws BadInput {
    Command<Place> command = write.commands().get(0);
    this.write = write;
    this.options = options;
    this.conversation = conversation;
    this.place = command.point().address();
    this.bytes = place.encode(command.value());
  }

  /**
   * Sends it.
   *
   * @param mask whether to use function 22 for bits of one register
   * @param maskRefused run if the device turns out not to know that function
   */
  void start(boolean mask, Runnable maskRefused) {
    if (place.area().bits()) {
      conversation.ask(
          new Change(Query.writeCoil(place.start(), bytes[0] != 0, options.coilsAsMany())));
    } else if (!place.shares()) {
      writeRegisters();
    } else if (mask && place.count() == 1) {
      conversation.ask(new MaskChange(maskRefused));
    } else {
      readFirst();
    }
  }

  private void readFirst() {
    ReadFirst read = new ReadFirst();
    if (conversation.inherits()) {
      read.unsent("a reply from before the driver's restart may still come; try again");
    } else {
      conversation.ask(read);
    }
  }

  private void writeRegisters() {
    conversation.ask(
        new Change(Query.writeRegisters(place.start(), bytes, options.registersAsMany())));
  }

  private void end(Outcome outcome, String why) {
    write.done(new WriteResult(outcome, why));
  }

  private class Change implements Step {
    private final Query query;

    Change(Query query) {
      this.query = query;
    }

    @Override
    public Query query() {
      return query;
    }

    @Override
    public boolean wanted() {
      return !write.expired();
    }

    @Override
    public void replied(byte[] reply) {
      write.done(WriteResult.CONFIRMED);
    }

    @Override
    public void refused(int code) {
      Outcome outcome =
          switch (Refusals.of(code)) {
            case REFUSED, BUSY -> Outcome.REJECTED;
            case WORKING, NO_ANSWER -> Outcome.UNKNOWN;
            case NO_PATH -> Outcome.NOT_SENT;
          };
      end(outcome, Refusals.describe(code));
    }

    @Override
    public void unanswered(String why) {
      write.noReply(why);
    }

    @Override
    public void unsent(String why) {
      end(Outcome.NOT_SENT, why);
    }
  }

  private final class MaskChange extends Change {
    private final Runnable unknown;

    MaskChange(Runnable unknown) {
      super(Query.writeBits(place.start(), place.mask(place.start()), Octets.of(bytes).word(0)));
      this.unknown = unknown;
    }

    // A device that does not know the function has changed nothing.
    @Override
    public void refused(int code) {
      if (code == ExceptionCode.ILLEGAL_FUNCTION.code()
          && options.bitFunction() == Options.BitFunction.AUTO) {
        unknown.run();
        readFirst();
      } else {
        super.refused(code);
      }
    }

    @Override
    public void unanswered(String why) {
      super.unanswered(why + "; if the device ignores function 22, set bit.function = read-write");
    }
  }

  /** Fetches the other bits within the same turn, so that they are as fresh as they can be. */
  private final class ReadFirst implements Step {
    private final Query query =
        Query.read(new Request.Read(place.area(), place.start(), place.count())).exclusive();

    @Override
    public boolean wanted() {
      return !write.expired();
    }

    @Override
    public boolean insists() {
      return true;
    }

    @Override
    public Query query() {
      return query;
    }

    @Override
    public void replied(byte[] reply) {
      ByteBuffer held = ByteBuffer.wrap(place.cut(reply, place.start()));
      ByteBuffer own = ByteBuffer.wrap(bytes);
      for (int i = 0; i < place.count(); i++) {
        int others = held.getShort(2 * i) & ~place.mask(place.start() + i);
        own.putShort(2 * i, (short) (own.getShort(2 * i) | others));
      }
      writeRegisters();
    }

    @Override
    public void refused(int code) {
      unsent(Refusals.describe(code));
    }

    @Override
    public void unanswered(String why) {
      unsent(why);
    }

    @Override
    public void unsent(String why) {
      end(Outcome.NOT_SENT, "the other bits could not be read: " + why);
    }
  }
}
