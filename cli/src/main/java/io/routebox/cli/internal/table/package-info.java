/**
 * Lists all that rules can do as a decision table, by trying each answer to the questions that they
 * ask of a call. No API.
 */
@NullMarked
package io.routebox.cli.internal.table;

import org.jspecify.annotations.NullMarked;
