package io.ferrule.mapping;

/**
 * Reads a key's value or a table's cell.
 *
 * @param <T> what it reads
 */
@FunctionalInterface
public interface Parser<T> {
  T parse(String text) throws BadInput;
}
