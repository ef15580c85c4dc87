/**
 * Keeps other people's text short and on one line. Not API.
 */
@NullMarked
package dev.loopmonitor.loop.internal.text;

import org.jspecify.annotations.NullMarked;
