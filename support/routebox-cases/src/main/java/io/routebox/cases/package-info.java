/** Case files as JUnit 5 tests. */
@NullMarked
package io.routebox.cases;

import org.jspecify.annotations.NullMarked;
