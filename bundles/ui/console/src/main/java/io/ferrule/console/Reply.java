package io.ferrule.console;

import io.ferrule.api.config.Download;

/**
 * An answer, written only as it is sent.
 *
 * @param fileName empty unless the browser is to save it
 */
record Reply(int status, String mediaType, String fileName, Download.Body body) {
  static final String CSV = "text/csv; charset=utf-8";

  static Reply json(Object value) {
    return new Reply(200, "application/json; charset=utf-8", "", out -> Json.write(value, out));
  }

  static Reply file(String mediaType, String fileName, Download.Body body) {
    return new Reply(200, mediaType, fileName, body);
  }

  Reply withStatus(int other) {
    return new Reply(other, mediaType, fileName, body);
  }
}
