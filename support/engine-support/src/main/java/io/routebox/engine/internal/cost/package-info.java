/** What built-ins cost, and how their operands are weighed. No API. */
@NullMarked
package io.routebox.engine.internal.cost;

import org.jspecify.annotations.NullMarked;
