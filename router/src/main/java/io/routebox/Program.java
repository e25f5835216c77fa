package io.routebox;

import io.routebox.engine.CompiledRule;

/**
 * A compiled rule as one router holds it. The slots are shared with all others that have the same
 * script. The quarantine is not: calls and providers that overwork a script are one service's.
 */
record Program(CompiledRule compiled, Quarantine quarantine, RunSlots slots) {}
