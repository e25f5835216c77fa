/**
 * Groovy behind two independent allowlists. The first checks the syntax tree before any transform
 * runs. The second rewrites the compiled classes, so that every call, property, operator,
 * constructor and cast goes through a gate, and refuses any instruction that does not.
 */
@NullMarked
package io.routebox.engine.groovy;

import org.jspecify.annotations.NullMarked;
