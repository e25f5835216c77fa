/** Puts results into words, JSON and SARIF. No API. */
@NullMarked
package io.routebox.cli.internal.report;

import org.jspecify.annotations.NullMarked;
