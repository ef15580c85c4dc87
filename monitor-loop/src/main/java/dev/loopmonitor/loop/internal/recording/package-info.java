/**
 * What loop threads write, and how others read it. Not API.
 */
@NullMarked
package dev.loopmonitor.loop.internal.recording;

import org.jspecify.annotations.NullMarked;
