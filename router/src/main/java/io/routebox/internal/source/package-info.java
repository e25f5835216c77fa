/**
 * What the sources of rules and the command line share: the stored forms of a bundle. This is no
 * API.
 */
@NullMarked
package io.routebox.internal.source;

import org.jspecify.annotations.NullMarked;
