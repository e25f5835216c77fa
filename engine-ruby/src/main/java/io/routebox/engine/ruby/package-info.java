/**
 * Ruby on JRuby, behind two layers. {@code ScriptWriter} writes a script anew from its syntax tree,
 * with only allowed syntax and names, and with calls that meter it. {@code Lockdown} strips the
 * runtime in which that text runs to the allowed methods.
 */
@NullMarked
package io.routebox.engine.ruby;

import org.jspecify.annotations.NullMarked;
