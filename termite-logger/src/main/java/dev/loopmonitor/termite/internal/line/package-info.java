/**
 * Events, and the lines that they become. Not API.
 */
@NullMarked
package dev.loopmonitor.termite.internal.line;

import org.jspecify.annotations.NullMarked;
