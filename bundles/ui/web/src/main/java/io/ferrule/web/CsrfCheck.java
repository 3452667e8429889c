package io.ferrule.web;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Protects against cross-site request forgery, using the headers that say where a request came
 * from. A browser adds the login to any request that any page makes, and the Felix web console has
 * no such check of its own.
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
      // Browsers send the origin with every POST, so a request without one comes from a script.
      return isSameOrigin() || (site == null && origin == null && referrer == null);
    }
    if (parameters.contains("post")) {
      // Felix's Configuration page treats such a GET as a POST, and uses it to show a form.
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
