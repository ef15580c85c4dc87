/**
 * The watchdog, which follows stalls and decides their cause. Not API.
 */
@NullMarked
package dev.loopmonitor.loop.internal.watchdog;

import org.jspecify.annotations.NullMarked;
