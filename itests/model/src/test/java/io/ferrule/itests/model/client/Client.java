package io.ferrule.itests.model.client;

import io.ferrule.itests.model.check.Request;
import io.ferrule.itests.model.check.Request.Content;

/** A client, which records its requests and their answers in the history. */
public interface Client {
  /** The gateway has started, or its connection has closed. What was asked before is given up. */
  void connect();

  Request ask(Content content);

  /** Sends the last request again, in the way of its protocol. */
  default void retry(Content content) {
    ask(content);
  }
}
