/**
 * The Dubbo adapter. Dubbo finds it through its own service files; applications call none of it.
 */
@NullMarked
package io.routebox.dubbo;

import org.jspecify.annotations.NullMarked;
