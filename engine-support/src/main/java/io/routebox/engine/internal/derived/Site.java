package io.routebox.engine.internal.derived;

import java.util.List;
import java.util.Set;

/**
 * A place in a script whose code a term stands for.
 *
 * @param holes the numbers of the term's holes, first those whose values come with {@link
 *     Marks.Kind#OPEN}
 * @param locals the sites that declare the variables in the term
 * @param aliases the sites that declare variables whose very object may be the value
 * @param declares whether the value goes into a variable, all of whose uses are sites, and nowhere
 *     else
 */
public record Site(
    Term term, List<Integer> holes, List<Integer> locals, Set<Integer> aliases, boolean declares) {}
