/**
 * Parts that the Hastur client, the Termite logger and their auto-configuration share.
 * This is not API for applications: anything here may change in any release.
 */
@NullMarked
package dev.loopmonitor.support;

import org.jspecify.annotations.NullMarked;
