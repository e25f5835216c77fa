/** The tests that every script engine passes. Extend {@link io.routebox.testkit.EngineContract}. */
@NullMarked
package io.routebox.testkit;

import org.jspecify.annotations.NullMarked;
