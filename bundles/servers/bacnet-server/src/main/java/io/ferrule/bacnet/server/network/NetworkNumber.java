package io.ferrule.bacnet.server.network;

/** A network's number, and how it is known. The number is 0 while it is unknown. */
public record NetworkNumber(int number, NumberQuality quality) {
  /** The standard's Network_Number_Quality, from the least to the most trusted. */
  public enum NumberQuality {
    UNKNOWN(0),
    LEARNED(1),
    /** Learned from a router in which it is configured. */
    LEARNED_CONFIGURED(2),
    CONFIGURED(3);

    private final int code;

    NumberQuality(int code) {
      this.code = code;
    }

    public int code() {
      return code;
    }
  }

  /** The number of a key, where 0 means that the key is not set. */
  public static NetworkNumber configured(int number) {
    return new NetworkNumber(
        number, number == 0 ? NumberQuality.UNKNOWN : NumberQuality.CONFIGURED);
  }

  /** What is known after a Network-Number-Is. A less trusted number replaces no other. */
  NetworkNumber afterHearing(int heard, boolean configuredThere) {
    NumberQuality offered =
        configuredThere ? NumberQuality.LEARNED_CONFIGURED : NumberQuality.LEARNED;
    return offered.code < quality.code ? this : new NetworkNumber(heard, offered);
  }
}
