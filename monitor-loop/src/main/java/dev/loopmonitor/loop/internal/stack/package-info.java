/**
 * Turns stacks into a line, a route and a culprit's id. Not API.
 */
@NullMarked
package dev.loopmonitor.loop.internal.stack;

import org.jspecify.annotations.NullMarked;
