/** Reads and runs case files. No API. */
@NullMarked
package io.routebox.cli.internal.cases;

import org.jspecify.annotations.NullMarked;
