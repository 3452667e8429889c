package io.ferrule.api.config;

/**
 * What an instance has settled by itself and a replacement gateway must settle alike, such as the
 * addresses that it gave out. An export carries it as a table.
 *
 * @param key the key that names that table in the exported configuration
 */
public record Memory(String key, String text) {}
