/** Routes many calls and adds up where they go. This package is no API. */
@NullMarked
package io.routebox.cli.internal.replay;

import org.jspecify.annotations.NullMarked;
