package dev.loopmonitor.termite.internal.sink;

import java.nio.file.Path;

import ch.qos.logback.core.Context;
import ch.qos.logback.core.rolling.FixedWindowRollingPolicy;

/**
 * Moves a file to {@code .0} and older ones up, as Ruby does. Unlike Logback's own window
 * it may keep no old file at all, or more than 20.
 */
final class NumberedRollingPolicy extends FixedWindowRollingPolicy {

	private final Path path;

	private final int files;

	/** The number of files includes the current one. */
	NumberedRollingPolicy(Context context, Path path, int files) {
		this.path = path;
		this.files = files;
		setContext(context);
		setFileNamePattern(path + ".%i");
		setMinIndex(0);
		setMaxIndex(Math.max(files - 2, 0));
	}

	@Override
	protected int getMaxWindowSize() {
		return Integer.MAX_VALUE;
	}

	@Override
	public void rollover() {
		if (this.files > 1) {
			super.rollover();
		}
		else if (!this.path.toFile().delete()) {
			addWarn("Could not remove " + this.path);
		}
	}

}
