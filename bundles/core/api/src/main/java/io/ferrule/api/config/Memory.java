package io.ferrule.api.config;

/**
 * State that an instance has chosen by itself and that a replacement gateway must keep, such as the
 * addresses that it assigned. An export includes it as a table.
 *
 * @param key the key that names that table in the exported configuration
 */
public record Memory(String key, String text) {}
