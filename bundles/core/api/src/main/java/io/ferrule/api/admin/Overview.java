package io.ferrule.api.admin;

import io.ferrule.api.config.Problem;
import java.util.List;

/**
 * The configuration and state of the whole gateway at one moment.
 *
 * @param instances ports, then devices, then servers, each by name
 * @param tables the name of every file in the tables folder, sorted
 * @param problems those that belong to no instance
 */
public record Overview(
    List<KindInfo> kinds,
    List<InstanceInfo> instances,
    List<String> tables,
    List<Problem> problems) {
  public Overview {
    kinds = List.copyOf(kinds);
    instances = List.copyOf(instances);
    tables = List.copyOf(tables);
    problems = List.copyOf(problems);
  }
}
