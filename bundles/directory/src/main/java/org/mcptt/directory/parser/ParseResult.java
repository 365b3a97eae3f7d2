package org.mcptt.directory.parser;

import java.util.List;

/**
 * A file that has loaded.
 *
 * @param errors the parts of it that did not
 * @param warnings what is probably not read as it was meant
 * @param copy a file that gives the same document with no errors
 */
@SuppressWarnings("ArrayRecordComponent") // Readings are never compared.
public record ParseResult<T>(T document, List<String> errors, List<String> warnings, byte[] copy) {}
