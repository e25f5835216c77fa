/** The state of a run, and the bounds that no policy can raise. No API. */
@NullMarked
package io.routebox.engine.internal.run;

import org.jspecify.annotations.NullMarked;
