package io.ferrule.console.access;

import static io.ferrule.internal.user.UserRole.ADMIN;
import static io.ferrule.internal.user.UserRole.OPERATOR;
import static io.ferrule.internal.user.UserRole.VIEWER;
import static java.util.Map.entry;

import io.ferrule.internal.user.UserRole;
import java.util.Map;

/**
 * The least role of each route. A POST that is not listed is for admins only. A GET that is not
 * listed is for every user, because a GET changes nothing.
 */
public final class RouteRoles {
  private static final Map<String, UserRole> GETS =
      Map.ofEntries(entry("export.zip", ADMIN), entry("log.json", OPERATOR));

  private static final Map<String, UserRole> POSTS =
      Map.ofEntries(
          entry("refresh.json", VIEWER),
          entry("write.json", OPERATOR),
          entry("release.json", OPERATOR),
          entry("try.json", OPERATOR),
          entry("discover.json", OPERATOR));

  private RouteRoles() {}

  public static UserRole toGet(String route) {
    return GETS.getOrDefault(route, VIEWER);
  }

  public static UserRole toPost(String route) {
    return POSTS.getOrDefault(route, ADMIN);
  }
}
