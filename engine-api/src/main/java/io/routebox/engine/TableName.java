package io.routebox.engine;

/** A place where a script's text names a table to look a key up in. */
public record TableName(String name, int line, int column) {}
