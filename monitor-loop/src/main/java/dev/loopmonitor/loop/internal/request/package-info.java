/**
 * Has a thread take up a request wherever Netty or Reactor starts work for it.
 */
@NullMarked
package dev.loopmonitor.loop.internal.request;

import org.jspecify.annotations.NullMarked;
