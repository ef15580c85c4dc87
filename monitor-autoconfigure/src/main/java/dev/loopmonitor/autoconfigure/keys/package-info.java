/**
 * Warns of keys under {@code loopmonitor} that no property has.
 */
@NullMarked
package dev.loopmonitor.autoconfigure.keys;

import org.jspecify.annotations.NullMarked;
