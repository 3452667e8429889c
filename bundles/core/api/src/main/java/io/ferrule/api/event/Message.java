package io.ferrule.api.event;

/**
 * The payload of an event. The topic is {@link #TOPIC_PREFIX} and the record's simple name, such as
 * {@code io/ferrule/Samples}; the record itself is in the property {@link #PAYLOAD}.
 */
public interface Message {
  String TOPIC_PREFIX = "io/ferrule/";
  String PAYLOAD = "payload";
}
