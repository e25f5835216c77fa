/** Rules as they are written: rule URLs, Dubbo's YAML rules, bare conditions and script files. */
@NullMarked
package io.routebox.rule;

import org.jspecify.annotations.NullMarked;
