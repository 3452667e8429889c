package io.ferrule.modbus.master.poll;

import io.ferrule.modbus.master.link.PreparedRequest;
import io.ferrule.modbus.pdu.response.ResponsePdu;

/**
 * A read ahead of a write whose confirmation looks like an adapter's echo. All that counts is
 * whether the request comes back, so the write follows whatever the device makes of it.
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
