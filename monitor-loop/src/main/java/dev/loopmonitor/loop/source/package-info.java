/**
 * How a kind of event loop, or any other thread that must not block, reports its spans.
 */
@NullMarked
package dev.loopmonitor.loop.source;

import org.jspecify.annotations.NullMarked;
