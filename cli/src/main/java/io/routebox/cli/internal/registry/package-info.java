/** Reads and writes the rules in a registry. No API. */
@NullMarked
package io.routebox.cli.internal.registry;

import org.jspecify.annotations.NullMarked;
