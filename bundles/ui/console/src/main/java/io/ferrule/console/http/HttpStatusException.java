package io.ferrule.console.http;

/** Ends a request with an HTTP error status. The message is for the user. */
public final class HttpStatusException extends Exception {
  private static final long serialVersionUID = 1L;

  private final int status;

  public HttpStatusException(int status, String message) {
    super(message, null, false, false);
    this.status = status;
  }

  public static HttpStatusException bad(String message) {
    return new HttpStatusException(400, message);
  }

  public static HttpStatusException missing(String what, String name) {
    return new HttpStatusException(404, "there is no " + what + " called \"" + name + "\"");
  }

  public HttpReply reply() {
    return HttpReply.json(new ErrorBody(String.valueOf(getMessage()))).withStatus(status);
  }

  record ErrorBody(String error) {}
}
