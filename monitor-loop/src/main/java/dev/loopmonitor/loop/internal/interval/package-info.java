/**
 * Builds the reports of each interval. Not API.
 */
@NullMarked
package dev.loopmonitor.loop.internal.interval;

import org.jspecify.annotations.NullMarked;
