/** Reads text and YAML as people save them, and keeps their text harmless when it is shown. */
@NullMarked
package io.routebox.document;

import org.jspecify.annotations.NullMarked;
