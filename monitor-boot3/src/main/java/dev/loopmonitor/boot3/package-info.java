/**
 * The wiring that needs types which Spring Boot 3 keeps elsewhere than Boot 4. Each class
 * is conditional on such a type, so on Boot 4 none applies.
 */
@NullMarked
package dev.loopmonitor.boot3;

import org.jspecify.annotations.NullMarked;
