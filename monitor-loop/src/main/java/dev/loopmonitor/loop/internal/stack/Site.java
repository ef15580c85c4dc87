package dev.loopmonitor.loop.internal.stack;

import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;

/**
 * A frame that could take the blame.
 *
 * @param element the frame
 * @param application whether it is the application's
 * @param operation the library method that it called
 * @param route the route of the handler that led to it
 */
public record Site(StackTraceElement element, boolean application, @Nullable String operation, @Nullable String route) {

	private static final Pattern PASSING_ON = Pattern.compile(
			"(reactor|io\\.netty)\\..*\\.(on(Next|Complete|Error|Subscribe)|request|subscribe|run|call|fireChannel\\w+)");

	public String frame() {
		return Frames.text(this.element);
	}

	/**
	 * Tells whether the frame only wraps other work, as a decorator or a subscriber does.
	 */
	boolean passesOn() {
		return this.application && this.operation != null && PASSING_ON.matcher(this.operation).matches();
	}

	boolean isSameMethod(Site other) {
		return this.element.getMethodName().equals(other.element.getMethodName())
				&& this.element.getClassName().equals(other.element.getClassName());
	}

}
