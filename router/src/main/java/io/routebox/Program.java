package io.routebox;

import io.routebox.engine.CompiledRule;

/** A compiled rule, with the state that all its users share. */
record Program(CompiledRule compiled, Quarantine quarantine, RunSlots slots) {}
