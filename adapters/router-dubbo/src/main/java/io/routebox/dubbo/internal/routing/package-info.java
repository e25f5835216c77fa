/**
 * Pairs each of Dubbo's provider lists with its rules, and routes calls. This package is no API.
 */
@NullMarked
package io.routebox.dubbo.internal.routing;

import org.jspecify.annotations.NullMarked;
