package io.ferrule.console.http;

import io.ferrule.api.config.Download;

/**
 * An HTTP response. Its body is generated while it is sent.
 *
 * @param fileName empty unless the browser is to save it
 */
public record HttpReply(int status, String mediaType, String fileName, Download.Body body) {
  public static final String CSV = "text/csv; charset=utf-8";

  public static HttpReply json(Object value) {
    return new HttpReply(
        200, "application/json; charset=utf-8", "", out -> JsonCodec.write(value, out));
  }

  public static HttpReply file(String mediaType, String fileName, Download.Body body) {
    return new HttpReply(200, mediaType, fileName, body);
  }

  public HttpReply withStatus(int other) {
    return new HttpReply(other, mediaType, fileName, body);
  }
}
