/**
 * Tells a native image what Loop Monitor reads by name.
 */
@NullMarked
package dev.loopmonitor.autoconfigure.aot;

import org.jspecify.annotations.NullMarked;
