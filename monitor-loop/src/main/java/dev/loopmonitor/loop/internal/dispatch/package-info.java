/**
 * Calls listeners, the log and Flight Recorder, away from the loops and the watchdog. Not
 * API.
 */
@NullMarked
package dev.loopmonitor.loop.internal.dispatch;

import org.jspecify.annotations.NullMarked;
