/**
 * The places that lines go to, each behind its own queue. Not API.
 */
@NullMarked
package dev.loopmonitor.termite.internal.sink;

import org.jspecify.annotations.NullMarked;
