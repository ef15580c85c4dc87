package dev.loopmonitor.loop.internal.stack;

import org.jspecify.annotations.Nullable;

/**
 * A frame that could take the blame.
 *
 * @param element the frame
 * @param application whether it is the application's
 * @param operation the library method that it called
 * @param route the route of the handler that led to it
 * @param scope which stalls it may be blamed for
 */
public record Site(StackTraceElement element, boolean application, @Nullable String operation, @Nullable String route,
		Scope scope) {

	public Site(StackTraceElement element, boolean application, @Nullable String operation, @Nullable String route) {
		this(element, application, operation, route, Scope.ANY_STALL);
	}

	public String frame() {
		return Frames.text(this.element);
	}

	public Site withRoute(@Nullable String route) {
		return new Site(this.element, this.application, this.operation, route, this.scope);
	}

	boolean isSameMethod(Site other) {
		return this.element.getMethodName().equals(other.element.getMethodName())
				&& this.element.getClassName().equals(other.element.getClassName());
	}

	/** Which stalls a site may be blamed for. The profile shows sites of every scope. */
	public enum Scope {

		ANY_STALL,

		/** Every busy loop is often here, so it says nothing of a flood. */
		ONE_SPAN,

		/** It says where the time went, but this stack does not show it at fault. */
		NO_STALL;

		boolean allows(boolean oneSpan) {
			return this == ANY_STALL || (this == ONE_SPAN && oneSpan);
		}

	}

}
