/** What the adapters share: HTTP calls, values that travel on, and local settings. No API. */
@NullMarked
package io.routebox.internal.adapter;

import org.jspecify.annotations.NullMarked;
