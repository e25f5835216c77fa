/** Follows bundles in a config centre or a folder. */
@NullMarked
package io.routebox.bundle;

import org.jspecify.annotations.NullMarked;
