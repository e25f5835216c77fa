/** The built-ins and views, and what each costs: all that a script can call. No API. */
@NullMarked
package io.routebox.engine.js.library;

import org.jspecify.annotations.NullMarked;
