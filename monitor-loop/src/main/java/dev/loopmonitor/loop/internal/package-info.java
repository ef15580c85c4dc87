/**
 * Joins the monitor's parts. Not API.
 */
@NullMarked
package dev.loopmonitor.loop.internal;

import org.jspecify.annotations.NullMarked;
