/** Config centres for consumers without Dubbo. */
@NullMarked
package io.routebox.centres;

import org.jspecify.annotations.NullMarked;
