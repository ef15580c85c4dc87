/**
 * What the wiring for Boot 3 and for Boot 4 share. Nothing here names a type that moved
 * between the two. Applications need none of it.
 */
@NullMarked
package dev.loopmonitor.autoconfigure.adapter;

import org.jspecify.annotations.NullMarked;
