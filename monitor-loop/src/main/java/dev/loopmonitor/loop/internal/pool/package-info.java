/**
 * Reports the exhaustion of pools for blocking work. Not API.
 */
@NullMarked
package dev.loopmonitor.loop.internal.pool;

import org.jspecify.annotations.NullMarked;
