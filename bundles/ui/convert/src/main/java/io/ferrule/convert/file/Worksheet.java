package io.ferrule.convert.file;

import java.util.List;

/**
 * A worksheet, or a text file as split by one separator.
 *
 * @param name empty for a text file
 * @param defect why these rows cannot be trusted; else empty
 */
public record Worksheet(String name, List<SheetRow> rows, String defect) {}
