package io.ferrule.convert.row;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ferrule.api.config.Problem;
import io.ferrule.api.config.Settings;
import io.ferrule.api.config.TableFile;
import io.ferrule.mapping.DeviceRow;
import io.ferrule.mapping.DeviceTable;
import io.ferrule.modbus.Address;
import io.ferrule.modbus.ModbusSyntax;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A table's text as the Modbus master's table reader sees it. */
public record CheckedTable(List<DeviceRow<Address>> rows, List<Problem> errors) {

  /** Errors name the file as {@code path}. */
  public static CheckedTable read(String path, String text) {
    TextSettings settings = new TextSettings(path, text.getBytes(UTF_8), new ArrayList<>());
    return new CheckedTable(
        DeviceTable.readWithExponents(settings, new ModbusSyntax(0)), settings.errors());
  }

  private record TextSettings(
      String path, @SuppressWarnings("ArrayRecordComponent") byte[] bytes, List<Problem> errors)
      implements Settings, TableFile {
    @Override
    public String name() {
      return "device";
    }

    @Override
    public String get(String key, String fallback) {
      return key.equals("table") ? path : fallback;
    }

    @Override
    public Optional<TableFile> table(String key) {
      return Optional.of(this);
    }

    @Override
    public InputStream open() {
      return new ByteArrayInputStream(bytes);
    }

    @Override
    public void error(String key, String message) {
      report(new Problem(Problem.Severity.ERROR, path, 0, message));
    }

    @Override
    public void warning(String key, String message) {
      report(new Problem(Problem.Severity.WARNING, path, 0, message));
    }

    @Override
    public void report(Problem problem) {
      if (problem.severity() == Problem.Severity.ERROR) {
        errors.add(problem);
      }
    }
  }
}
