/** Reads cases, calls, rules and providers, and routes them as a consumer would. No API. */
@NullMarked
package io.routebox.cases.internal;

import org.jspecify.annotations.NullMarked;
