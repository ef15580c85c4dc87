/**
 * Decides a stall's cause and line, as a pure function of its evidence. Not API.
 */
@NullMarked
package dev.loopmonitor.loop.internal.classify;

import org.jspecify.annotations.NullMarked;
