package io.ferrule.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CsrfCheckTest {
  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          # method, path, parameters, Sec-Fetch-Site, Origin, Referer, accepted
          POST, /bundles,,            ,                          ,                     , true
          POST, /bundles,, same-origin, https://proxy.example    ,                     , true
          POST, /bundles,,            , http://gw:8181           ,                     , true
          POST, /bundles,, same-site  , http://gw:8181           ,                     , false
          POST, /bundles,, cross-site ,                          ,                     , false
          POST, /bundles,,            , null                     , http://gw:8181/     , false
          POST, /bundles,,            , http://gw:81811          ,                     , false
          POST, /bundles,,            , http://gw:8181.x.example ,                     , false
          POST, /bundles,,            ,                          , http://x.example/   , false
          GET,  /ferrule,, cross-site ,                          , http://x.example/   , true
          GET,  /bundles,, none       ,                          ,                     , true
          GET,  /bundles,, cross-site ,                          ,                     , false
          GET,  /ferrule/points.json,,,                          ,                     , true
          GET,  /ferrule/points.json,,, http://x.example         ,                     , false
          GET,  /configMgr/a, post,   ,                          , http://gw:8181/a    , true
          GET,  /configMgr/a, post,   ,                          ,                     , false
          GET,  /configMgr/a, post, none,                        ,                     , false
          GET,  /configMgr/a, post apply, same-origin,           ,                     , false
          """)
  void onlyTheConsolesOwnPagesAndScriptsMayChangeAnything(
      String method,
      String path,
      String parameters,
      String site,
      String origin,
      String referrer,
      boolean accepted) {
    Set<String> names = parameters == null ? Set.of() : Set.of(parameters.split(" "));
    assertThat(new CsrfCheck(method, path, names, "gw:8181", site, origin, referrer).acceptable())
        .isEqualTo(accepted);
  }
}
