/** The part of the JDK that scripts in every language may call, behind its prices. No API. */
@NullMarked
package io.routebox.engine.internal.library;

import org.jspecify.annotations.NullMarked;
