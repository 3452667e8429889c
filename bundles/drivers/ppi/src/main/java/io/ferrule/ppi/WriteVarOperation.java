package io.ferrule.ppi;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import io.ferrule.mapping.BadInput;
import io.ferrule.polling.Command;
import io.ferrule.polling.Job.Write;
import io.ferrule.s7.Bytes;
import io.ferrule.s7.Codes;
import io.ferrule.s7.Item;
import io.ferrule.s7.ItemData;
import io.ferrule.s7.Job;
import io.ferrule.s7.Reply;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;

/** Writes a group of commands. Only the code FF for every item confirms it. */
final class WriteVarOperation implements S7Operation {
  private final Write<S7Variable> write;
  private final List<Item> items = new ArrayList<>();
  private final List<ItemData> data = new ArrayList<>();

  WriteVarOperation(Write<S7Variable> write) throws BadInput {
    this.write = write;
    for (ItemRange<Command<S7Variable>> range : PduPacker.writeRanges(write.commands())) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      for (Command<S7Variable> command : range.members()) {
        bytes.writeBytes(encode(command));
      }
      Item item = range.first().isBit() ? range.first().bitItem() : range.item();
      items.add(item);
      data.add(ItemData.written(item, Bytes.of(bytes.toByteArray())));
    }
  }

  static byte[] encode(Command<S7Variable> command) throws BadInput {
    Value value = command.value();
    if (value == null) {
      throw new BadInput("a PLC variable cannot be released; write a value instead");
    }
    return command.point().address().encode(value);
  }

  @Override
  public Job job(int reference) {
    return new Job.Write(reference, items, data);
  }

  @Override
  public boolean wanted() {
    return !write.expired();
  }

  @Override
  public void replied(Reply reply) {
    if (reply instanceof Reply.Refusal refusal) {
      refused("the PLC refuses the write: " + Codes.header(refusal.error()));
      return;
    }
    List<Integer> codes = ((Reply.Write) reply).codes();
    for (int i = 0; i < codes.size(); i++) {
      if (codes.get(i) != Codes.OK) {
        String rest = codes.contains(Codes.OK) ? "; it took other values of this request" : "";
        refused("the PLC refuses " + items.get(i) + ": " + Codes.item(codes.get(i)) + rest);
        return;
      }
    }
    write.done(WriteResult.CONFIRMED);
  }

  @Override
  public void refused(String why) {
    write.done(new WriteResult(Outcome.REJECTED, why));
  }

  @Override
  public void notTaken(String why) {
    write.done(new WriteResult(Outcome.NOT_SENT, why));
  }

  @Override
  public void unanswered(String why) {
    write.noReply(why);
  }
}
