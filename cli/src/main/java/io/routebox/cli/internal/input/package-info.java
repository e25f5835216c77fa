/** Reads policies from files and from git. No API. */
@NullMarked
package io.routebox.cli.internal.input;

import org.jspecify.annotations.NullMarked;
