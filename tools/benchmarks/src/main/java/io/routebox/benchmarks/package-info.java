/** Benchmarks and soaks. No address in them is ever contacted. */
@NullMarked
package io.routebox.benchmarks;

import org.jspecify.annotations.NullMarked;
