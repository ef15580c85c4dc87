/**
 * Where the loops' time goes, below the stall threshold too. Its types are immutable.
 */
@NullMarked
package dev.loopmonitor.loop.profile;

import org.jspecify.annotations.NullMarked;
