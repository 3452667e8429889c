package io.ferrule.console;

/** A request that cannot be met. Its message is for the user. */
final class Refusal extends Exception {
  private static final long serialVersionUID = 1L;

  private final int status;

  Refusal(int status, String message) {
    super(message, null, false, false);
    this.status = status;
  }

  static Refusal bad(String message) {
    return new Refusal(400, message);
  }

  static Refusal missing(String what, String name) {
    return new Refusal(404, "there is no " + what + " called \"" + name + "\"");
  }

  Reply reply() {
    return Reply.json(new Message(String.valueOf(getMessage()))).withStatus(status);
  }

  record Message(String error) {}
}
