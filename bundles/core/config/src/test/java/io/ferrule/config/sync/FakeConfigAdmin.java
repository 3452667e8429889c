package io.ferrule.config.sync;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.Dictionary;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.osgi.framework.FrameworkUtil;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.cm.ReadOnlyConfigurationException;

/** Config Admin as a map of properties by PID. A factory's PIDs go on with ~NAME or .NUMBER. */
public final class FakeConfigAdmin {
  final Map<String, Map<String, Object>> store = new ConcurrentHashMap<>();
  final Set<String> readOnly = ConcurrentHashMap.newKeySet();

  public ConfigAdminAdapter admin() {
    return new ConfigAdminAdapter(
        proxy(
            ConfigurationAdmin.class,
            (self, method, args) ->
                switch (method.getName()) {
                  case "listConfigurations" ->
                      store.keySet().stream()
                          .map(this::configuration)
                          .toArray(Configuration[]::new);
                  case "getFactoryConfiguration" -> configuration(args[0] + "~" + args[1]);
                  case "getConfiguration" -> configuration((String) args[0]);
                  default -> throw new UnsupportedOperationException(method.getName());
                }));
  }

  @SuppressWarnings("unchecked")
  private Configuration configuration(String pid) {
    String factory = pid.replaceFirst("~.*|\\.[0-9]+$", "");
    return proxy(
        Configuration.class,
        (self, method, args) ->
            switch (method.getName()) {
              case "getPid" -> pid;
              case "getFactoryPid" -> factory.equals(pid) ? null : factory;
              case "getProperties" ->
                  store.containsKey(pid) ? FrameworkUtil.asDictionary(store.get(pid)) : null;
              case "update" -> {
                requireWritable(pid);
                yield store.put(
                    pid, Map.copyOf(FrameworkUtil.asMap((Dictionary<String, Object>) args[0])));
              }
              case "delete" -> {
                requireWritable(pid);
                yield store.remove(pid);
              }
              default -> throw new UnsupportedOperationException(method.getName());
            });
  }

  private void requireWritable(String pid) {
    if (readOnly.contains(pid)) {
      throw new ReadOnlyConfigurationException(pid + " is read-only");
    }
  }

  private static <T> T proxy(Class<T> type, InvocationHandler handler) {
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }
}
