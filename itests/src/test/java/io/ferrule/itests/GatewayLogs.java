package io.ferrule.itests;

import java.util.regex.Pattern;

/** Reads what a gateway printed. */
public final class GatewayLogs {
  /** Felix's EventAdmin closes its threads while a bundle event may still be on its way to it. */
  private static final Pattern LATE_EVENT =
      Pattern.compile("(?m)^.*EventAdmin: .*RejectedExecutionException.*\\R([ \\t].*\\R)*");

  private GatewayLogs() {}

  /** All but the one harmless warning that can come as a gateway stops. */
  public static String significant(String output) {
    return LATE_EVENT.matcher(output).replaceAll("");
  }
}
