/** Reads what users give the commands. No API. */
@NullMarked
package io.routebox.cli.internal.input;

import org.jspecify.annotations.NullMarked;
