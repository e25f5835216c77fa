/** How an adapter shows its status to the endpoint and the health indicator. No API. */
@NullMarked
package io.routebox.spring.internal;

import org.jspecify.annotations.NullMarked;
