/**
 * Calls listeners and the log away from the watchdog, and counts what fails. Not API.
 */
@NullMarked
package dev.loopmonitor.loop.internal.dispatch;

import org.jspecify.annotations.NullMarked;
