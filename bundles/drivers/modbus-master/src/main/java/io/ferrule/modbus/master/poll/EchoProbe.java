package io.ferrule.modbus.master.poll;

import io.ferrule.modbus.master.link.PreparedRequest;
import io.ferrule.modbus.pdu.response.ResponsePdu;

/**
 * A read before a write whose confirmation would look like an adapter's echo, or like the late
 * confirmation of an earlier write. It shows whether there is an echo, and any reply to it shows
 * that no earlier one will come. The write follows however the device responds.
 *
 * @param then sends the write
 */
record EchoProbe(PreparedRequest request, ModbusTransaction write, Runnable then)
    implements ModbusTransaction {
  @Override
  public boolean wanted() {
    return write.wanted();
  }

  @Override
  public void replied(ResponsePdu response) {
    then.run();
  }

  @Override
  public void refused(int code) {
    then.run();
  }

  @Override
  public void unanswered(String why) {
    then.run();
  }

  @Override
  public void unsent(String why) {
    write.unsent(why);
  }
}
