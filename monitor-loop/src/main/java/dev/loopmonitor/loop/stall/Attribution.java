package dev.loopmonitor.loop.stall;

import java.util.List;

import org.jspecify.annotations.Nullable;

/**
 * Whom one stack blames. Immutable. What is unknown is null.
 *
 * @param culprit the culprit's id
 * @param frame the line to blame
 * @param operation the library method that the frame called
 * @param route the route of the handler on the stack
 * @param application whether the frame is the application's
 * @param classLoading whether a class was being loaded, linked or initialised
 * @param stack the folded stack, innermost first
 * @since 0.2.0
 */
public record Attribution(@Nullable String culprit, @Nullable String frame, @Nullable String operation,
		@Nullable String route, boolean application, boolean classLoading, List<String> stack) {

	public Attribution {
		stack = List.copyOf(stack);
	}

}
