package io.ferrule.itests.swap;

import io.ferrule.itests.RawModbus;

/** A read whose reply never changes. */
record ConstantRead(int unit, String pdu, String expected) implements LoadRequest {

  @Override
  public Answer send(RawModbus master) {
    String reply = master.tryExchange(unit, pdu).orElse("silence");
    if (reply.equals(expected)) {
      return Answer.GOOD;
    }
    // Any other function or length is an exception, or the late reply to another request.
    boolean values = reply.startsWith(expected.substring(0, 5));
    return new Answer(values ? Verdict.WRONG : Verdict.FAILED, reply);
  }

  @Override
  public String toString() {
    return "unit " + unit + " read " + pdu;
  }
}
