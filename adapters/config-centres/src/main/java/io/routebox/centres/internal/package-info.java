/** Clients of ZooKeeper and Nacos. No API. */
@NullMarked
package io.routebox.centres.internal;

import org.jspecify.annotations.NullMarked;
