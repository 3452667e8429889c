package io.ferrule.modbus.master.poll;

import io.ferrule.api.point.WriteResult;
import io.ferrule.api.point.WriteResult.Outcome;
import io.ferrule.mapping.BadInput;
import io.ferrule.modbus.ExceptionCode;
import io.ferrule.modbus.Octets;
import io.ferrule.modbus.master.device.ModbusDeviceSettings;
import io.ferrule.modbus.master.device.PointAddress;
import io.ferrule.modbus.master.link.ExceptionCategory;
import io.ferrule.modbus.master.link.PreparedRequest;
import io.ferrule.modbus.pdu.request.MaskWriteRegisterRequest;
import io.ferrule.modbus.pdu.request.WriteMultipleCoilsRequest;
import io.ferrule.modbus.pdu.request.WriteMultipleRegistersRequest;
import io.ferrule.modbus.pdu.request.WriteRequest;
import io.ferrule.modbus.pdu.request.WriteSingleCoilRequest;
import io.ferrule.modbus.pdu.request.WriteSingleRegisterRequest;
import io.ferrule.modbus.pdu.response.ReadResponse;
import io.ferrule.modbus.pdu.response.ResponsePdu;
import io.ferrule.polling.Command;
import io.ferrule.polling.Job;
import java.nio.ByteBuffer;

/** Writes one point. At most one request that can change the point is sent. */
final class PointWriter {
  private final Job.Write<PointAddress> write;
  private final ModbusDeviceSettings settings;
  private final ModbusExchange exchange;
  private final PointAddress target;
  private final byte[] bytes;

  PointWriter(Job.Write<PointAddress> write, ModbusDeviceSettings settings, ModbusExchange exchange)
      throws BadInput {
    Command<PointAddress> command = write.commands().get(0);
    this.write = write;
    this.settings = settings;
    this.exchange = exchange;
    this.target = command.point().address();
    this.bytes = target.encode(command.value());
  }

  /**
   * Starts the write.
   *
   * @param mask whether to use function 22 for bits of one register
   * @param maskRefused run if the device does not support that function
   */
  void start(boolean mask, Runnable maskRefused) {
    if (target.area().bits()) {
      writeCoil();
    } else if (!target.sharesRegister()) {
      writeRegisters();
    } else if (mask && target.count() == 1) {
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

  private void writeCoil() {
    boolean on = bytes[0] != 0;
    send(
        settings.useWriteMultipleCoils()
            ? new WriteMultipleCoilsRequest(
                target.start(), 1, ByteBuffer.wrap(new byte[] {(byte) (on ? 1 : 0)}))
            : new WriteSingleCoilRequest(target.start(), on));
  }

  private void writeRegisters() {
    send(
        settings.useWriteMultipleRegisters() || target.count() > 1
            ? new WriteMultipleRegistersRequest(
                target.start(), target.count(), ByteBuffer.wrap(bytes))
            : new WriteSingleRegisterRequest(target.start(), Octets.of(bytes).word(0)));
  }

  private void send(WriteRequest request) {
    exchange.execute(new WriteTransaction(PreparedRequest.of(request)));
  }

  /** Sets the point's own bits, and keeps the other bits of its register. */
  private MaskWriteRegisterRequest maskRequest() {
    int ownBits = target.mask(target.start());
    return new MaskWriteRegisterRequest(
        target.start(), ~ownBits & 0xFFFF, Octets.of(bytes).word(0) & ownBits);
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
          ExceptionCategory.describe(code) + DeviceFindings.refusalAdvice(request(), code));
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
      super(PreparedRequest.of(maskRequest()));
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
    private final PreparedRequest request = PreparedRequest.of(target.readRequest()).exclusive();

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
      ReadResponse held = (ReadResponse) response;
      ByteBuffer own = ByteBuffer.wrap(bytes);
      for (int i = 0; i < target.count(); i++) {
        int others = held.register(i) & ~target.mask(target.start() + i);
        own.putShort(2 * i, (short) (own.getShort(2 * i) | others));
      }
      writeRegisters();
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
