/**
 * Reads Ecology files: JSON settings with includes and branches by environment.
 */
@NullMarked
package dev.loopmonitor.ecology;

import org.jspecify.annotations.NullMarked;
