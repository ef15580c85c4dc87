/**
 * Watches loops that others made, and finds those that nobody watches. Not API.
 */
@NullMarked
package dev.loopmonitor.loop.internal.probe;

import org.jspecify.annotations.NullMarked;
