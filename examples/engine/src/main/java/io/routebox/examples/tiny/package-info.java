/**
 * Tiny, an example of a script language for Routebox. Start at {@link
 * io.routebox.examples.tiny.TinyEngine}.
 *
 * <pre>
 * zone = invocation.getAttachment('zone');
 * filter(invokers, p -&gt; equal(p.getUrl().getParameter('zone'), zone))
 * </pre>
 */
@NullMarked
package io.routebox.examples.tiny;

import org.jspecify.annotations.NullMarked;
