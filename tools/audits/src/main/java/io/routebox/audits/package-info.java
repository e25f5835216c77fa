/** Probes generated from the catalogs. No API. */
@NullMarked
package io.routebox.audits;

import org.jspecify.annotations.NullMarked;
