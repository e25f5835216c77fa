/** Takes rules through the policy's gates and the compilers. No API. */
@NullMarked
package io.routebox.internal.load;

import org.jspecify.annotations.NullMarked;
