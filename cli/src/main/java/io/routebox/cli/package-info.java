/** The {@code routebox} command. Its flags and output are public; its classes are not. */
@NullMarked
package io.routebox.cli;

import org.jspecify.annotations.NullMarked;
