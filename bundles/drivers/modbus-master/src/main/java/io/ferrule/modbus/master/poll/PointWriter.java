package io.ferrule.modbus.master.poll;

import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import io.ferrule.mapping.BadInput;
import io.ferrule.modbus.ExceptionCode;
import io.ferrule.modbus.master.device.ModbusDeviceSettings;
import io.ferrule.modbus.master.device.PointAddress;
import io.ferrule.modbus.master.link.ExceptionCategory;
import io.ferrule.modbus.master.link.PreparedRequest;
import io.ferrule.modbus.pdu.response.ReadResponse;
import io.ferrule.modbus.pdu.response.ResponsePdu;
import io.ferrule.polling.Job;

/** Writes one point, or adjacent ones. At most one request that can change them is sent. */
final class PointWriter {
  private final Job.Write<PointAddress> write;
  private final ModbusDeviceSettings settings;
  private final ModbusExchange exchange;
  private final WriteBlock block;

  PointWriter(Job.Write<PointAddress> write, ModbusDeviceSettings settings, ModbusExchange exchange)
      throws BadInput {
    this.write = write;
    this.settings = settings;
    this.exchange = exchange;
    this.block = new WriteBlock(write.commands());
  }

  /**
   * Starts the write.
   *
   * @param mask whether to use function 22 for bits of one register
   * @param maskRefused run if the device does not support that function
   */
  void start(boolean mask, Runnable maskRefused) {
    if (!block.sharesRegister()) {
      send();
    } else if (mask && block.isOneWord()) {
      exchange.execute(new MaskWriteTransaction(maskRefused));
    } else {
      readFirst();
    }
  }

  private void readFirst() {
    ReadBeforeWrite read = new ReadBeforeWrite();
    if (exchange.hasInheritedRequests()) {
      read.unsent("a reply from before the driver's restart may still come; try again");
    } else {
      exchange.execute(read);
    }
  }

  private void send() {
    exchange.execute(new WriteTransaction(PreparedRequest.of(block.writeRequest(settings))));
  }

  private void end(Outcome outcome, String why) {
    write.done(new WriteResult(outcome, why));
  }

  private class WriteTransaction implements ModbusTransaction {
    private final PreparedRequest request;

    WriteTransaction(PreparedRequest request) {
      this.request = request;
    }

    @Override
    public PreparedRequest request() {
      return request;
    }

    @Override
    public boolean wanted() {
      return !write.expired();
    }

    @Override
    public void replied(ResponsePdu response) {
      write.done(WriteResult.CONFIRMED);
    }

    @Override
    public void refused(int code) {
      Outcome outcome =
          switch (ExceptionCategory.of(code)) {
            case REFUSED, BUSY -> Outcome.REJECTED;
            case WORKING, NO_ANSWER -> Outcome.UNKNOWN;
            case NO_PATH -> Outcome.NOT_SENT;
          };
      end(
          outcome,
          ExceptionCategory.describe(code)
              + block.first().refusalAdvice(code, settings.base())
              + DeviceFindings.refusalAdvice(request(), code));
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

  private final class MaskWriteTransaction extends WriteTransaction {
    private final Runnable maskRefused;

    MaskWriteTransaction(Runnable maskRefused) {
      super(PreparedRequest.of(block.maskRequest()));
      this.maskRefused = maskRefused;
    }

    // A device that does not know the function has changed nothing.
    @Override
    public void refused(int code) {
      if (code == ExceptionCode.ILLEGAL_FUNCTION.code()
          && settings.bitFunction() == ModbusDeviceSettings.BitFunction.AUTO) {
        maskRefused.run();
        readFirst();
      } else {
        super.refused(code);
      }
    }
  }

  /** Reads the register's other bits in the same turn as the write, so that they are up to date. */
  private final class ReadBeforeWrite implements ModbusTransaction {
    private final PreparedRequest request = block.readRequest().exclusive();

    @Override
    public boolean wanted() {
      return !write.expired();
    }

    @Override
    public boolean repeatsAfterLateResponse() {
      return true;
    }

    @Override
    public PreparedRequest request() {
      return request;
    }

    @Override
    public void replied(ResponsePdu response) {
      block.keepOtherBits((ReadResponse) response);
      send();
    }

    @Override
    public void refused(int code) {
      unsent(ExceptionCategory.describe(code));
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
