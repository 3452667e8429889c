package io.ferrule.web;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Where a browser says that a request came from. A browser adds the login to whatever any page asks
 * it to send, and the stock console has no guard of its own.
 *
 * @param site the header Sec-Fetch-Site, which browsers send only over HTTPS or to loopback
 */
record CsrfCheck(
    String method,
    String path,
    Set<String> parameters,
    @Nullable String host,
    @Nullable String site,
    @Nullable String origin,
    @Nullable String referrer) {

  boolean acceptable() {
    if (!method.equals("GET") && !method.equals("HEAD")) {
      // Browsers name the origin of every POST, so one that names none is a script's.
      return isSameOrigin() || (site == null && origin == null && referrer == null);
    }
    if (parameters.contains("post")) {
      // The stock Configuration page takes such a GET for a POST, and uses it to show a form.
      return isSameOrigin() && !parameters.contains("apply") && !parameters.contains("unbind");
    }
    boolean link = parameters.isEmpty() && path.matches("/?(ferrule/?)?");
    return link || isSameOrigin() || (site == null ? origin == null : site.equals("none"));
  }

  private boolean isSameOrigin() {
    if (site != null) {
      return site.equals("same-origin");
    }
    String source = origin != null ? origin + "/" : referrer;
    return source != null
        && (source.startsWith("http://" + host + "/")
            || source.startsWith("https://" + host + "/"));
  }
}
