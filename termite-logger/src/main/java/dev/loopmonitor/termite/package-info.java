/**
 * A structured logger that is safe on an event loop and writes Termite's formats.
 */
@NullMarked
package dev.loopmonitor.termite;

import org.jspecify.annotations.NullMarked;
