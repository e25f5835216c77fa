/** Brings rules from the registry and the config centre. This package is no API. */
@NullMarked
package io.routebox.dubbo.internal.feed;

import org.jspecify.annotations.NullMarked;
