/**
 * Takes stacks, within one budget for the whole JVM. Not API.
 */
@NullMarked
package dev.loopmonitor.loop.internal.sampling;

import org.jspecify.annotations.NullMarked;
